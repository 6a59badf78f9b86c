// SPDX-License-Identifier: GPL-2.0-only
/* Runs the bytes from the wire and from macros: hex mode, the command tables, and drawing. */
#include "k610-parts.h"

#define DUMMY		0x00
#define HEX_PREFIX	0x60
#define FIRST_EFFECT	0x80
#define LAST_EFFECT	0x9f

#define MODE_VERTICAL	0x80
#define MODE_DOWN	0x40
#define MODE_BACKWARDS	0x20
#define MODE_CURSOR	0x10

#define FONT_PROPORTIONAL 0x08

/* Macros that call each other could otherwise keep the emulator busy for years. */
#define MACRO_BUDGET	4096

void emu_k610_defaults(struct emu_core *c)
{
	emu_defaults(c);
	emu_k610_reset_effects(&k610_of(c)->effects);
	k610_of(c)->hex = true;
}

static void reset(struct emu_core *c)
{
	struct k610 *k = k610_of(c);
	bool was_hex = k->hex;

	emu_soft_reset(c);
	emu_k610_defaults(c);
	if (!k->readings.reset_hex)
		k->hex = was_hex;
	/* Macro 0 may itself hold 19H. */
	if (k->readings.macro0 == K610_MACRO0_ANY && !(k->macros_running & BIT(0)))
		emu_k610_run_macro(c, 0);
}

static void checksum(struct emu_core *c)
{
	k610_answer(c, 'C', k610_of(c)->checksum);
	k610_of(c)->checksum = 0;
}

static void hex_mode(struct emu_core *c)
{
	k610_of(c)->hex = c->parser.opcode == 0x48;
}

static void power(struct emu_core *c)
{
	emu_set_light(&c->glass, c->parser.opcode == 0x50, c->glass.luminance);
}

static void luminance(struct emu_core *c)
{
	emu_set_light(&c->glass, c->glass.power, c->parser.opcode & 7);
}

static const struct emu_command escapes[] = {
	{ 0x00, 0x07, 1, K610_T_BYTE, K610_T_BYTE,           emu_k610_set_macro },
	{ 0x42, 0x42, 0, 0,           K610_T_BYTE,           hex_mode },
	{ 0x43, 0x43, 0, 0,           K610_T_BYTE,           checksum },
	{ 0x44, 0x44, 1, K610_T_BYTE, K610_T_PORT_DIRECTION, emu_k610_port_direction },
	{ 0x46, 0x46, 0, 0,           K610_T_BYTE,           power },
	{ 0x48, 0x48, 0, 0,           K610_T_BYTE,           hex_mode },
	{ 0x49, 0x49, 1, K610_T_BYTE, K610_T_STORE,          emu_k610_set_comms },
	{ 0x4b, 0x4b, 0, 0,           K610_T_STORE,          emu_k610_key_scan },
	{ 0x4c, 0x4c, 0, 0,           K610_T_STORE,          emu_k610_lock },
	{ 0x4d, 0x4d, 0, 0,           K610_T_ERASE_MACROS,   emu_k610_erase_macros },
	{ 0x4f, 0x4f, 1, K610_T_BYTE, K610_T_BYTE,           emu_k610_port_write },
	{ 0x50, 0x50, 0, 0,           K610_T_BYTE,           power },
	{ 0x52, 0x52, 0, 0,           K610_T_BYTE,           emu_k610_port_read },
	{ 0x55, 0x55, 0, 0,           K610_T_STORE,          emu_k610_lock },
	{ 0xf8, 0xff, 0, 0,           K610_T_BYTE,           luminance },
	{ }
};

static void escape(struct emu_core *c)
{
	c->parser.escape = escapes;
}

/* Indexed by the font number of 1BH 98H. Proportional glyphs count as their widest. */
static const struct {
	u8 width, height;
} glyphs[8] = {
	{ 5, 6 }, { 5, 8 }, { 10, 16 }, { 7, 16 }, { 5, 8 }, { 10, 16 }, { 5, 8 }, { 5, 8 },
};

static int cell_width(const struct emu_core *c)
{
	return glyphs[c->canvas.font & 7].width + 1 + (c->canvas.font >> 4 & 7);
}

static int cell_height(const struct emu_core *c)
{
	return glyphs[c->canvas.font & 7].height;
}

static bool has_backspace(const struct emu_core *c)
{
	return !k610_has(c, K610_FIXED_BACKSPACE) ||
	       (c->canvas.font != EMU_FONT_MINI && !(c->canvas.font & FONT_PROPORTIONAL));
}

static void cursor_key(struct emu_core *c)
{
	struct emu_point *at = &c->canvas.cursor;
	int width = cell_width(c), height = cell_height(c);

	switch (c->parser.opcode) {
	case 0x08:
		if (has_backspace(c) && at->x >= width)
			at->x -= width;
		break;
	case 0x09:
		at->x += at->x + width < c->model->width ? width : 0;
		break;
	case 0x0a:
		at->y += at->y + height < c->model->height ? height : 0;
		break;
	case 0x0b:
		emu_move_cursor(&c->canvas, 0, height - 1, false);
		break;
	case 0x0c:
		at->y -= at->y >= height ? height : 0;
		break;
	default:
		at->x = 0;
	}
}

static void clear_line(struct emu_core *c)
{
	struct emu_point *at = &c->canvas.cursor;
	u64 rows = emu_rows(at->y - cell_height(c) + 1, at->y);
	int x;

	for (x = at->x < 0 ? 0 : at->x; x < c->model->width; x++)
		emu_blend(&c->glass, x, rows, 0, EMU_PEN_OVER);
}

static void self_test(struct emu_core *c)
{
	k610_of(c)->checksum = 0;
	emu_obscure(&c->glass, emu_whole_glass(&c->glass));
}

static void run_macro(struct emu_core *c)
{
	emu_k610_run_macro(c, c->parser.opcode);
}

static void position(struct emu_core *c)
{
	emu_move_cursor(&c->canvas, c->parser.arg[0], c->parser.arg[1], false);
}

/* The sheets say that an area command moves the cursor, but not where to. */
static void lose_cursor(struct emu_core *c)
{
	c->canvas.cursor.x = c->parser.arg[2];
	c->canvas.cursor.y = c->parser.arg[3];
	c->canvas.cursor_lost = true;
}

static void area(struct emu_core *c)
{
	emu_paint(&c->canvas, emu_area_operands(c), EMU_FILL + c->parser.opcode - 0x11);
	lose_cursor(c);
}

static void pixel(struct emu_core *c)
{
	emu_pixel(&c->canvas, c->parser.opcode == 0x16);
}

static void picture_byte(struct emu_core *c, u8 byte)
{
	u8 mode = c->canvas.write_mode;

	emu_cursor_byte(&c->canvas, byte, mode & MODE_VERTICAL, mode & MODE_DOWN,
			mode & MODE_BACKWARDS);
}

static void picture(struct emu_core *c)
{
	u32 len = c->parser.arg[0];

	if (!len && k610_of(c)->readings.zero_is_256)
		len = 256;
	emu_expect(c, len, K610_T_PICTURE_BYTE, picture_byte);
}

static void area_picture(struct emu_core *c)
{
	u8 mode = c->canvas.write_mode;
	bool down = mode & MODE_DOWN, backwards = mode & MODE_BACKWARDS;
	struct emu_order order = {
		.vertical = mode & MODE_VERTICAL,
		.down_first = down != k610_of(c)->readings.by_columns,
		.leftwards = backwards && !down,
		.upwards = backwards && down,
	};

	emu_expect_picture(c, emu_area_operands(c), order, K610_T_PICTURE_BYTE);
	lose_cursor(c);
}

static void write_mode(struct emu_core *c)
{
	c->canvas.write_mode = c->parser.arg[0];
	c->canvas.cursor_on = c->canvas.write_mode & MODE_CURSOR;
}

static void font(struct emu_core *c)
{
	c->canvas.font = EMU_FONT_MINI + c->parser.opcode - 0x1c;
}

static void character(struct emu_core *c)
{
	emu_character(&c->canvas, c->parser.opcode, cell_width(c), cell_height(c));
}

/* Firmware 2 enters this table at its second row. */
static const struct emu_command commands[] = {
	{ 0x1f, 0x1f, 4, K610_T_BYTE, K610_T_BYTE,       area_picture },
	{ 0x10, 0x10, 2, K610_T_BYTE, K610_T_BYTE,       position },
	{ 0x18, 0x18, 1, K610_T_BYTE, K610_T_BYTE,       picture },
	{ 0x01, 0x07, 0, 0,           K610_T_BYTE,       run_macro, "macro" },
	{ 0x08, 0x0d, 0, 0,           K610_T_BYTE,       cursor_key },
	{ 0x0e, 0x0e, 0, 0,           K610_T_CLEAR_LINE, clear_line },
	{ 0x0f, 0x0f, 0, 0,           K610_T_BYTE,       self_test, "self-test" },
	{ 0x11, 0x15, 4, K610_T_BYTE, K610_T_AREA,       area },
	{ 0x16, 0x17, 0, 0,           K610_T_BYTE,       pixel },
	{ 0x19, 0x19, 0, 0,           K610_T_RESET,      reset },
	{ 0x1a, 0x1a, 1, K610_T_BYTE, K610_T_BYTE,       write_mode },
	{ 0x1b, 0x1b, 0, 0,           K610_T_BYTE,       escape },
	{ 0x1c, 0x1e, 0, 0,           K610_T_BYTE,       font },
	{ 0x20, 0xff, 0, 0,           K610_T_CHARACTER,  character },
	{ }
};

/* One byte from the wire or from a macro, with hex prefixes already undone. */
static void parse(struct emu_core *c, u8 byte)
{
	if (c->parser.escape && k610_has(c, K610_EFFECTS) &&
	    byte >= FIRST_EFFECT && byte <= LAST_EFFECT)
		c->parser.escape = emu_k610_effects;
	if (c->canvas.cursor_on)
		emu_spend(c, K610_T_CURSOR_EXTRA);
	if (byte == DUMMY && k610_of(c)->readings.dummy && !emu_parsing(c))
		emu_spend(c, K610_T_BYTE);
	else
		emu_parse(c, k610_of(c)->firmware < 3 ? commands + 1 : commands, byte);
}

void emu_k610_run_macro(struct emu_core *c, unsigned int number)
{
	struct k610 *k = k610_of(c);
	unsigned int i;

	if (!k->macros_running)
		k->macro_budget = MACRO_BUDGET;
	if (k->macros_running & BIT(number) || !k->macro_budget) {
		emu_fault(&c->log, EMU_FAULT_COMMAND, "macros call each other without end");
		return;
	}
	k->macros_running |= BIT(number);
	for (i = 0; i < k->eeprom.macro_len[number] && k->macro_budget; i++) {
		k->macro_budget--;
		parse(c, k->eeprom.macro[number][i]);
	}
	k->macros_running &= ~BIT(number);
}

/* Right for the digits, and what a firmware that checks nothing might make of the rest */
static u8 nibble(u8 byte)
{
	return (byte > '9' ? byte + 9 : byte) & 0xf;
}

/* Says whether @byte, which is no digit, has ended the sequence of @before bytes. */
static bool bad_digit(struct emu_core *c, unsigned int before, u8 byte)
{
	struct k610 *k = k610_of(c);

	emu_fault(&c->log, EMU_FAULT_HEX, "60H in hex mode, and no hex digits after it");
	if (k->readings.bad_hex == K610_HEX_ABORT) {
		emu_spend(c, K610_T_BYTE);
	} else if (k->readings.bad_hex == K610_HEX_LITERAL) {
		if (before == 2)
			parse(c, k->hex_first);
		parse(c, byte);
	}
	return k->readings.bad_hex != K610_HEX_DIGITS;
}

static void hex_byte(struct emu_core *c, u8 byte)
{
	struct k610 *k = k610_of(c);
	unsigned int before = k->hex_bytes;

	k->hex_bytes = 0;
	if (before == 1 && byte == HEX_PREFIX) {
		parse(c, HEX_PREFIX);
		return;
	}
	if (before && emu_hex_digit(byte) < 0 && bad_digit(c, before, byte))
		return;

	if (before == 2) {
		parse(c, nibble(k->hex_first) << 4 | nibble(byte));
	} else {
		emu_spend(c, K610_T_BYTE);
		k->hex_first = byte;
		k->hex_bytes = before + 1;
	}
}

void emu_k610_take(struct emu_core *c, u8 byte, bool rs)
{
	struct k610 *k = k610_of(c);

	k->checksum += byte;
	if (k->hex_bytes || (k->hex && byte == HEX_PREFIX))
		hex_byte(c, byte);
	else
		parse(c, byte);
}
