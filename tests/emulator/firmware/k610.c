// SPDX-License-Identifier: GPL-2.0-only
/* The command set of the GU126x64D-K610A4 and the GU144x16D-K610A8. */
#include "internal.h"

#define BYTE_US		50
#define PICTURE_BYTE_US	250
#define CURSOR_EXTRA_US	50
#define HEX_PREFIX	0x60
#define FIRST_EFFECT	0x80
#define LAST_EFFECT	0x9f

#define MODE_VERTICAL	0x80
#define MODE_DOWN	0x40
#define MODE_BACKWARDS	0x20
#define MODE_CURSOR	0x10

#define FONT_PROPORTIONAL 0x08

static void defaults(struct emu *e)
{
	emu_defaults(e);
	emu_k610_reset_effects(e);
	e->k610.hex = true;
}

void emu_k610_boot(struct emu *e)
{
	defaults(e);
	e->k610.checksum = 0;
	e->k610.key_latched = 0;
	emu_k610_load_eeprom(e);
}

static void reset(struct emu *e)
{
	emu_soft_reset(e);
	defaults(e);
}

/* With the buffer on, a letter says what the reply is. */
void emu_k610_answer(struct emu *e, u8 prefix, u8 byte)
{
	if (emu_buffer_size(e))
		emu_send_when_done(e, prefix);
	emu_send_when_done(e, byte);
}

static void checksum(struct emu *e)
{
	emu_k610_answer(e, 'C', e->k610.checksum);
	e->k610.checksum = 0;
}

static void hex_mode(struct emu *e)
{
	e->k610.hex = e->parser.opcode == 0x48;
}

static void power(struct emu *e)
{
	emu_set_light(e, e->parser.opcode == 0x50, e->luminance);
}

static void luminance(struct emu *e)
{
	emu_set_light(e, e->power, e->parser.opcode & 7);
}

/* The commands that write the EEPROM add their own time, which differs by model. */
static const struct emu_command escapes[] = {
	{ 0x00, 0x07, 1, BYTE_US, BYTE_US, emu_k610_set_macro },
	{ 0x42, 0x42, 0, 0,       BYTE_US, hex_mode },
	{ 0x43, 0x43, 0, 0,       BYTE_US, checksum },
	{ 0x44, 0x44, 1, BYTE_US, 0,       emu_k610_port_direction },
	{ 0x46, 0x46, 0, 0,       BYTE_US, power },
	{ 0x48, 0x48, 0, 0,       BYTE_US, hex_mode },
	{ 0x49, 0x49, 1, BYTE_US, 0,       emu_k610_set_comms },
	{ 0x4b, 0x4b, 0, 0,       0,       emu_k610_key_scan },
	{ 0x4c, 0x4c, 0, 0,       0,       emu_k610_lock },
	{ 0x4d, 0x4d, 0, 0,       0,       emu_k610_erase_macros },
	{ 0x4f, 0x4f, 1, BYTE_US, BYTE_US, emu_k610_port_write },
	{ 0x50, 0x50, 0, 0,       BYTE_US, power },
	{ 0x52, 0x52, 0, 0,       BYTE_US, emu_k610_port_read },
	{ 0x55, 0x55, 0, 0,       0,       emu_k610_lock },
	{ 0xf8, 0xff, 0, 0,       BYTE_US, luminance },
	{ }
};

static void escape(struct emu *e)
{
	e->parser.escape = escapes;
}

/* Indexed by the font number of 1BH 98H. Proportional glyphs count as their widest. */
static const struct {
	u8 width, height;
} glyphs[8] = {
	{ 5, 6 }, { 5, 8 }, { 10, 16 }, { 7, 16 }, { 5, 8 }, { 10, 16 }, { 5, 8 }, { 5, 8 },
};

static int cell_width(const struct emu *e)
{
	return glyphs[e->font & 7].width + 1 + (e->font >> 4 & 7);
}

static int cell_height(const struct emu *e)
{
	return glyphs[e->font & 7].height;
}

/* Only the K610A8's sheet says that a proportional font disables it. */
static bool has_backspace(const struct emu *e)
{
	return e->model->part != EMU_K610A8 ||
	       (e->font != EMU_FONT_MINI && !(e->font & FONT_PROPORTIONAL));
}

static void cursor_key(struct emu *e)
{
	int width = cell_width(e), height = cell_height(e);

	switch (e->parser.opcode) {
	case 0x08:
		if (has_backspace(e) && e->x >= width)
			e->x -= width;
		break;
	case 0x09:
		e->x += e->x + width < e->model->width ? width : 0;
		break;
	case 0x0a:
		e->y += e->y + height < e->model->height ? height : 0;
		break;
	case 0x0b:
		emu_move_cursor(e, 0, height - 1, false);
		break;
	case 0x0c:
		e->y -= e->y >= height ? height : 0;
		break;
	default:
		e->x = 0;
	}
}

static void clear_line(struct emu *e)
{
	int x;

	for (x = e->x < 0 ? 0 : e->x; x < e->model->width; x++)
		emu_blend(e, x, emu_rows(e->y - cell_height(e) + 1, e->y), 0, EMU_PEN_OVER);
}

static void self_test(struct emu *e)
{
	e->k610.checksum = 0;
	emu_obscure(e, emu_whole_glass(e));
}

static void run_macro(struct emu *e)
{
	emu_k610_run_macro(e, e->parser.opcode);
}

static void position(struct emu *e)
{
	emu_move_cursor(e, e->parser.arg[0], e->parser.arg[1], false);
}

/* The sheets say that an area command moves the cursor, but not where to. */
static void lose_cursor(struct emu *e)
{
	e->x = e->parser.arg[2];
	e->y = e->parser.arg[3];
	e->cursor_lost = true;
}

static void area(struct emu *e)
{
	emu_paint(e, emu_area_operands(e), EMU_FILL + e->parser.opcode - 0x11);
	lose_cursor(e);
}

static void pixel(struct emu *e)
{
	emu_pixel(e, e->parser.opcode == 0x16);
}

static void picture_byte(struct emu *e, u8 byte)
{
	emu_cursor_byte(e, byte, e->write_mode & MODE_VERTICAL, e->write_mode & MODE_DOWN,
			e->write_mode & MODE_BACKWARDS);
}

static void picture(struct emu *e)
{
	emu_expect(e, e->parser.arg[0], PICTURE_BYTE_US, picture_byte);
}

static void area_picture(struct emu *e)
{
	e->raster = (struct emu_raster) {
		.vertical = e->write_mode & MODE_VERTICAL,
		.down_first = e->write_mode & MODE_DOWN,
		.backwards = e->write_mode & MODE_BACKWARDS,
	};
	emu_start_raster(e, emu_area_operands(e), PICTURE_BYTE_US);
	lose_cursor(e);
}

static void write_mode(struct emu *e)
{
	e->write_mode = e->parser.arg[0];
	e->cursor_on = e->write_mode & MODE_CURSOR;
}

static void font(struct emu *e)
{
	e->font = EMU_FONT_MINI + e->parser.opcode - 0x1c;
}

static void character(struct emu *e)
{
	emu_character(e, e->parser.opcode, cell_width(e), cell_height(e));
}

/* Firmware 2 enters this table at its second row. */
static const struct emu_command commands[] = {
	{ 0x1f, 0x1f, 4, BYTE_US, BYTE_US, area_picture },
	{ 0x10, 0x10, 2, BYTE_US, BYTE_US, position },
	{ 0x18, 0x18, 1, BYTE_US, BYTE_US, picture },
	{ 0x01, 0x07, 0, 0,       BYTE_US, run_macro, "macro" },
	{ 0x08, 0x0d, 0, 0,       BYTE_US, cursor_key },
	{ 0x0e, 0x0e, 0, 0,       2500,    clear_line },
	{ 0x0f, 0x0f, 0, 0,       BYTE_US, self_test, "self-test" },
	{ 0x11, 0x15, 4, BYTE_US, 1000,    area },
	{ 0x16, 0x17, 0, 0,       BYTE_US, pixel },
	{ 0x19, 0x19, 0, 0,       500,     reset },
	{ 0x1a, 0x1a, 1, BYTE_US, BYTE_US, write_mode },
	{ 0x1b, 0x1b, 0, 0,       BYTE_US, escape },
	{ 0x1c, 0x1e, 0, 0,       BYTE_US, font },
	{ 0x20, 0xff, 0, 0,       500,     character },
	{ }
};

/* One byte from the wire or from a macro, with hex prefixes already undone. */
void emu_k610_parse(struct emu *e, u8 byte)
{
	if (e->parser.escape && e->model->part == EMU_K610A8 &&
	    byte >= FIRST_EFFECT && byte <= LAST_EFFECT)
		e->parser.escape = emu_k610_effects;
	if (e->cursor_on)
		e->cost_us += CURSOR_EXTRA_US;
	emu_parse(e, e->set.firmware < 3 ? commands + 1 : commands, byte);
}

static void hex_byte(struct emu *e, u8 byte)
{
	struct emu_k610 *k = &e->k610;
	int digit = emu_hex_digit(byte);
	unsigned int before = k->hex_bytes;

	k->hex_bytes = 0;
	if (before == 1 && byte == HEX_PREFIX) {
		emu_k610_parse(e, HEX_PREFIX);
	} else if (before == 2 && digit >= 0) {
		emu_k610_parse(e, k->hex_value << 4 | digit);
	} else if (!before || digit >= 0) {
		e->cost_us += BYTE_US;
		k->hex_value = digit & 0xf;
		k->hex_bytes = before + 1;
	} else {
		e->cost_us += BYTE_US;
		emu_fault(e, EMU_FAULT_HEX, "60H in hex mode, and no hex digits after it");
	}
}

void emu_k610_take(struct emu *e, u8 byte, bool rs)
{
	struct emu_k610 *k = &e->k610;

	k->checksum += byte;
	if (k->hex_bytes || (k->hex && byte == HEX_PREFIX))
		hex_byte(e, byte);
	else
		emu_k610_parse(e, byte);
}
