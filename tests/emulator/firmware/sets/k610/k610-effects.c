// SPDX-License-Identifier: GPL-2.0-only
/*
 * The K610A8's windows, scrolling and other commands from 1BH 80H on.
 *
 * Effects lie over the picture and leave the RAM alone. They are stored and
 * recorded, but not played.
 */
#include "k610-parts.h"

#define PATTERN_BYTES	32
#define SCROLL_BYTES	256
#define LONGEST_DELAY	0xf0
#define DELAY_UNIT_US	10000

void emu_k610_reset_effects(struct k610_effects *fx)
{
	static const struct k610_window fresh = { .flash_speed = 0x88, .wipe_speed = 0x04 };

	fx->window[0] = fresh;
	fx->window[1] = fresh;
	fx->selected = 0;
	fx->scrolling = false;
	fx->scroll_speed = 0x02;
}

static struct k610_effects *effects(struct emu_core *c)
{
	return &k610_of(c)->effects;
}

static struct k610_window *window(struct emu_core *c)
{
	return &effects(c)->window[effects(c)->selected];
}

static u8 up_to(struct emu_core *c, u8 highest)
{
	if (c->parser.arg[0] > highest)
		emu_fault(&c->log, EMU_FAULT_OPERAND, "effect operand out of range");
	return c->parser.arg[0];
}

static void select_window(struct emu_core *c)
{
	effects(c)->selected = c->parser.opcode & 1;
}

static void define_window(struct emu_core *c)
{
	struct emu_area a = emu_area_operands(c);

	if (a.left > a.right || a.top > a.bottom)
		emu_fault(&c->log, EMU_FAULT_OPERAND, "window with its corners swapped");
	else if (a.right >= c->model->width || a.bottom >= c->model->height)
		emu_off_glass(&c->canvas, "window reaches off the glass");
	memcpy(window(c)->area, c->parser.arg, sizeof(window(c)->area));
}

static void control_window(struct emu_core *c)
{
	struct k610_window *w = window(c);

	switch (c->parser.opcode) {
	case 0x83:
		w->mode = up_to(c, 0x03);
		break;
	case 0x84:
		w->active = true;
		break;
	case 0x85:
		w->active = false;
		effects(c)->scrolling &= effects(c)->selected;
		break;
	case 0x86:
		w->flashes = c->parser.arg[0];
		w->active = w->flashes;
		break;
	case 0x87:
		w->flash_speed = c->parser.arg[0];
		break;
	case 0x88:
		w->wipe = up_to(c, 0x0b);
		w->active = true;
		break;
	case 0x89:
		w->wipe_speed = up_to(c, 0x0f);
		break;
	case 0x8d:
		w->pattern = up_to(c, 0x0f);
		break;
	default:
		w->pattern_option = up_to(c, 0x0f);
	}
}

static void pattern_byte(struct emu_core *c, u8 byte)
{
	window(c)->pattern_data[c->parser.stored++] = byte;
	if (!c->parser.data_left)
		emu_event(&c->log, "pattern-data", window(c)->pattern_data, PATTERN_BYTES);
}

static void pattern(struct emu_core *c)
{
	emu_expect(c, PATTERN_BYTES, K610_T_BYTE, pattern_byte);
}

static void scroll_byte(struct emu_core *c, u8 byte)
{
	struct emu_parser *p = &c->parser;

	if (byte && p->data_left) {
		emu_store(c, byte);
		return;
	}
	if (byte)
		emu_fault(&c->log, EMU_FAULT_OPERAND,
			  "scroll text does not fit its 256-byte buffer");
	p->data_left = 0;
	c->cost_us += (u64)p->stored * c->us[K610_T_BYTE];
	effects(c)->scrolling = true;
	emu_event(&c->log, "scroll-text", p->store, p->stored);
}

static void scroll(struct emu_core *c)
{
	emu_expect(c, SCROLL_BYTES, K610_T_BYTE, scroll_byte);
}

static void scroll_speed(struct emu_core *c)
{
	effects(c)->scroll_speed = c->parser.arg[0];
}

static void set_font(struct emu_core *c)
{
	if ((c->parser.arg[0] & 7) > 5)
		emu_fault(&c->log, EMU_FAULT_OPERAND, "font number above 5");
	c->canvas.font = c->parser.arg[0];
}

static void line(struct emu_core *c)
{
	struct emu_point *at = &c->canvas.cursor;

	emu_use_cursor(&c->canvas);
	emu_line(&c->canvas, at->x, at->y, c->parser.arg[0], c->parser.arg[1]);
	at->x = c->parser.arg[0];
	at->y = c->parser.arg[1];
}

static void fade(struct emu_core *c)
{
	emu_set_light(&c->glass, c->glass.power, c->parser.arg[0] & 7);
}

/* The other operands wait for an effect, and those take no time here. */
static void delay(struct emu_core *c)
{
	if (c->parser.arg[0] <= LONGEST_DELAY)
		c->cost_us += c->parser.arg[0] * DELAY_UNIT_US;
}

const struct emu_command emu_k610_effects[] = {
	{ 0x80, 0x81, 0, 0,           K610_T_BYTE, select_window, "window-select" },
	{ 0x82, 0x82, 4, K610_T_BYTE, K610_T_BYTE, define_window, "window-define" },
	{ 0x83, 0x83, 1, K610_T_BYTE, K610_T_BYTE, control_window, "window-mode" },
	{ 0x84, 0x84, 0, 0,           K610_T_BYTE, control_window, "window-show" },
	{ 0x85, 0x85, 0, 0,           K610_T_BYTE, control_window, "window-kill" },
	{ 0x86, 0x86, 1, K610_T_BYTE, K610_T_BYTE, control_window, "flash" },
	{ 0x87, 0x87, 1, K610_T_BYTE, K610_T_BYTE, control_window, "flash-speed" },
	{ 0x88, 0x88, 1, K610_T_BYTE, K610_T_BYTE, control_window, "wipe" },
	{ 0x89, 0x89, 1, K610_T_BYTE, K610_T_BYTE, control_window, "wipe-speed" },
	{ 0x8d, 0x8d, 1, K610_T_BYTE, K610_T_BYTE, control_window, "pattern" },
	{ 0x8e, 0x8e, 0, 0,           K610_T_BYTE, pattern },
	{ 0x8f, 0x8f, 1, K610_T_BYTE, K610_T_BYTE, control_window, "pattern-option" },
	{ 0x90, 0x90, 2, K610_T_BYTE, K610_T_BYTE, scroll, "scroll" },
	{ 0x91, 0x91, 1, K610_T_BYTE, K610_T_BYTE, scroll_speed, "scroll-speed" },
	{ 0x98, 0x98, 1, K610_T_BYTE, K610_T_BYTE, set_font, "font" },
	{ 0x9a, 0x9a, 2, K610_T_BYTE, K610_T_BYTE, line },
	{ 0x9c, 0x9c, 1, K610_T_BYTE, K610_T_BYTE, fade, "fade" },
	{ 0x9f, 0x9f, 1, K610_T_BYTE, K610_T_BYTE, delay, "delay" },
	{ }
};
