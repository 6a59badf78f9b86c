// SPDX-License-Identifier: GPL-2.0-only
/* Cuts a stream of bytes into the commands of a table: opcode, operands, data. */
#include "core-parts.h"

/* The shortest time that most command sets give for any byte */
#define UNKNOWN_OPCODE_US	50

void emu_abandon(struct emu_core *c)
{
	c->parser.escape = NULL;
	c->parser.command = NULL;
	c->parser.data_left = 0;
}

void emu_expect(struct emu_core *c, u32 bytes, unsigned int time,
		void (*data)(struct emu_core *c, u8 byte))
{
	c->parser.data = data;
	c->parser.data_left = bytes;
	c->parser.data_us = c->us[time];
	c->parser.stored = 0;
}

void emu_store(struct emu_core *c, u8 byte)
{
	struct emu_parser *p = &c->parser;

	if (p->stored < sizeof(p->store))
		p->store[p->stored++] = byte;
}

static const struct emu_command *look_up(const struct emu_command *cmd, u8 opcode)
{
	for (; cmd->run; cmd++)
		if (opcode >= cmd->first && opcode <= cmd->last)
			return cmd;
	return NULL;
}

void emu_parse(struct emu_core *c, const struct emu_command *table, u8 byte)
{
	struct emu_parser *p = &c->parser;
	const struct emu_command *cmd = p->command;
	u64 characters = c->log.count.characters;

	if (p->data_left) {
		p->data_left--;
		c->cost_us += p->data_us;
		p->data(c, byte);
		return;
	}

	if (cmd) {
		p->arg[p->operands++] = byte;
	} else {
		cmd = look_up(p->escape ?: table, byte);
		p->escape = NULL;
		p->opcode = byte;
		p->operands = 0;
	}
	if (!cmd) {
		c->cost_us += UNKNOWN_OPCODE_US;
		emu_fault(&c->log, EMU_FAULT_COMMAND, "no such command");
		return;
	}
	if (p->operands < cmd->operands) {
		emu_spend(c, cmd->time);
		p->command = cmd;
		return;
	}

	p->command = NULL;
	emu_spend(c, cmd->last_time);
	if (c->set.last_byte_adds && cmd->time != cmd->last_time)
		emu_spend(c, cmd->time);
	if (cmd->event)
		emu_event(&c->log, cmd->event, cmd->operands ? p->arg : &p->opcode,
			  cmd->operands ?: 1);
	cmd->run(c);
	if (c->log.count.characters == characters)
		c->log.in_text = false;
}
