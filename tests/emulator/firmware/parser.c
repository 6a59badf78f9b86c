// SPDX-License-Identifier: GPL-2.0-only
/* Cuts a stream of bytes into the commands of a table: opcode, operands, data. */
#include "internal.h"

/* The shortest time that most command sets give for any byte */
#define UNKNOWN_OPCODE_US	50

bool emu_parsing(const struct emu *e)
{
	return e->parser.escape || e->parser.command || e->parser.data_left;
}

void emu_abandon(struct emu *e)
{
	e->parser.escape = NULL;
	e->parser.command = NULL;
	e->parser.data_left = 0;
}

/* Hands the next @bytes to @data, which finds data_left at 0 on the last. */
void emu_expect(struct emu *e, u32 bytes, u32 us, void (*data)(struct emu *e, u8 byte))
{
	e->parser.data = data;
	e->parser.data_left = bytes;
	e->parser.data_us = us;
	e->parser.stored = 0;
}

void emu_store(struct emu *e, u8 byte)
{
	struct emu_parser *p = &e->parser;

	if (p->stored < sizeof(p->store))
		p->store[p->stored++] = byte;
}

static const struct emu_command *look_up(const struct emu_command *c, u8 opcode)
{
	for (; c->run; c++)
		if (opcode >= c->first && opcode <= c->last)
			return c;
	return NULL;
}

void emu_parse(struct emu *e, const struct emu_command *table, u8 byte)
{
	struct emu_parser *p = &e->parser;
	const struct emu_command *c = p->command;
	u64 characters = e->count.characters;

	if (p->data_left) {
		p->data_left--;
		e->cost_us += p->data_us;
		p->data(e, byte);
		return;
	}

	if (c) {
		p->arg[p->operands++] = byte;
	} else {
		c = look_up(p->escape ?: table, byte);
		p->escape = NULL;
		p->opcode = byte;
		p->operands = 0;
	}
	if (!c) {
		e->cost_us += UNKNOWN_OPCODE_US;
		emu_fault(e, EMU_FAULT_COMMAND, "no such command");
		return;
	}
	if (p->operands < c->operands) {
		e->cost_us += c->us;
		p->command = c;
		return;
	}

	p->command = NULL;
	e->cost_us += c->last_us;
	if (c->event)
		emu_event(e, c->event, c->operands ? p->arg : &p->opcode, c->operands ?: 1);
	c->run(e);
	if (e->count.characters == characters)
		e->in_text = false;
}
