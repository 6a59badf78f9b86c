// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cuts the bytes into commands. The core's parser will not do: these codes are
 * up to ten bytes long, and a bad operand can end a command early.
 */
#include "gu7000-parts.h"

#define FLASH_BYTES	0x80000

static unsigned int size_of(enum gu7000_operand kind)
{
	if (kind == OP_SUM)
		return 4;
	if (kind == OP_ADDRESS)
		return 3;
	return kind >= OP_WORD ? 2 : 1;
}

static bool allowed(const struct emu_core *c, enum gu7000_operand kind, u32 value)
{
	static const struct {
		u32 min, max;
	} fixed[] = {
		[OP_BYTE] = { 0, 0xff }, [OP_0] = { 0, 0 }, [OP_1] = { 1, 1 },
		[OP_0_1] = { 0, 1 }, [OP_0_2] = { 0, 2 }, [OP_0_3] = { 0, 3 }, [OP_0_4] = { 0, 4 },
		[OP_0_13] = { 0, 13 }, [OP_0_15] = { 0, 15 }, [OP_0_31] = { 0, 31 },
		[OP_1_2] = { 1, 2 }, [OP_1_4] = { 1, 4 }, [OP_1_8] = { 1, 8 },
		[OP_1_255] = { 1, 0xff }, [OP_CODE] = { 0x20, 0xff }, [OP_WORD] = { 0, 0xffff },
		[OP_ADDRESS] = { 0, FLASH_BYTES - 1 }, [OP_SUM] = { 0, ~0U },
	};
	u32 columns = gu7000_columns(c), bands = gu7000_bands(c);

	switch (kind) {
	case OP_CODE_TABLE:
		return value <= 5 || (value >= 0x10 && value <= 0x13);
	case OP_GLYPH_WIDTH:
		return value == 5 || value == 7;
	case OP_SOURCE:
		return value == FROM_MEMORY ||
		       (value == FROM_FLASH && c->model->features & GU7000_FLASH);
	case OP_COLUMN:
		return value < columns;
	case OP_TEXT_COLUMN:
		return value < columns || value == WHERE_TEXT_ENDED;
	case OP_BAND:
		return value < bands;
	case OP_ROW:
		return value < bands * BAND;
	case OP_COLUMNS:
		return value && value <= columns;
	case OP_BANDS:
		return value && value <= bands;
	case OP_ROWS:
		return value && value <= bands * BAND;
	case OP_SHIFT:
		return value < columns * bands;
	default:
		return value >= fixed[kind].min && value <= fixed[kind].max;
	}
}

bool emu_gu7000_parsing(const struct emu_core *c)
{
	const struct gu7000_parser *p = &gu7000_of(c)->parser;

	return p->code_len || p->command;
}

static void finish(struct emu_core *c)
{
	struct gu7000_parser *p = &gu7000_of(c)->parser;
	const struct gu7000_command *cmd = p->command;

	p->command = NULL;
	if (p->bad)
		return;
	if (cmd->event)
		emu_event(&c->log, cmd->event, p->raw_len ? p->raw : &c->parser.opcode,
			  p->raw_len ?: 1);
	if (cmd->run)
		cmd->run(c);
}

void emu_gu7000_go_on(struct emu_core *c, const struct gu7000_command *command)
{
	struct gu7000_parser *p = &gu7000_of(c)->parser;

	*p = (struct gu7000_parser) { .command = command };
	if (!command->operand[0])
		finish(c);
}

static bool ends_at_once(const struct emu_core *c, const struct gu7000_command *cmd)
{
	u32 cancel = gu7000_readings(c)->cancel;

	return cancel == GU7000_CANCEL_ALL || (cancel == GU7000_CANCEL_PICTURES && cmd->header);
}

static bool take_operand(struct emu_core *c, u8 byte)
{
	struct gu7000_parser *p = &gu7000_of(c)->parser;
	enum gu7000_operand kind = p->command->operand[p->operands];

	p->raw[p->raw_len++] = byte;
	p->arg[p->operands] |= (u32)byte << 8 * p->bytes++;
	if (p->bytes < size_of(kind))
		return true;

	if (!p->bad && !allowed(c, kind, p->arg[p->operands])) {
		emu_fault(&c->log, EMU_FAULT_OPERAND, "operand out of range");
		p->bad = true;
		if (ends_at_once(c, p->command)) {
			p->command = NULL;
			return false;
		}
	}
	p->bytes = 0;
	if (!p->command->operand[++p->operands])
		finish(c);
	return true;
}

static const struct gu7000_command *look_up(const struct emu_core *c,
					    const struct gu7000_command *cmd)
{
	const struct gu7000_parser *p = &gu7000_of(c)->parser;
	unsigned int has = c->model->features;

	if (gu7000_readings(c)->hidden_flash)
		has |= GU7000_REWRITE;
	for (; cmd->code; cmd++)
		if (!(cmd->needs & ~has) && strlen(cmd->code) >= p->code_len &&
		    !memcmp(cmd->code, p->code, p->code_len))
			return cmd;
	return NULL;
}

bool emu_gu7000_parse(struct emu_core *c, const struct gu7000_command *table, u8 byte)
{
	struct gu7000_parser *p = &gu7000_of(c)->parser;
	const struct gu7000_command *cmd;
	bool first = !p->code_len;

	if (p->command)
		return take_operand(c, byte);

	c->parser.opcode = byte;
	p->code[p->code_len++] = byte;
	cmd = look_up(c, table);
	if (!cmd) {
		emu_fault(&c->log, EMU_FAULT_COMMAND, "no such command");
		p->code_len = 0;
		return first;
	}
	if (!cmd->code[p->code_len])
		emu_gu7000_go_on(c, cmd);
	return true;
}
