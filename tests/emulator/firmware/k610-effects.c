// SPDX-License-Identifier: GPL-2.0-only
/*
 * The K610A8's windows, scrolling and other commands from 1BH 80H on.
 *
 * Effects lie over the picture and leave the RAM alone. They are stored and
 * recorded, but not played.
 */
#include "internal.h"

#define BYTE_US		50
#define PATTERN_BYTES	32
#define SCROLL_BYTES	256
#define LONGEST_DELAY	0xf0
#define DELAY_UNIT_US	10000

void emu_k610_reset_effects(struct emu *e)
{
	static const struct emu_window fresh = { .flash_speed = 0x88, .wipe_speed = 0x04 };
	struct emu_k610 *k = &e->k610;

	k->window[0] = fresh;
	k->window[1] = fresh;
	k->selected = 0;
	k->scrolling = false;
	k->scroll_speed = 0x02;
}

static struct emu_window *window(struct emu *e)
{
	return &e->k610.window[e->k610.selected];
}

static u8 up_to(struct emu *e, u8 highest)
{
	if (e->parser.arg[0] > highest)
		emu_fault(e, EMU_FAULT_OPERAND, "effect operand out of range");
	return e->parser.arg[0];
}

static void select_window(struct emu *e)
{
	e->k610.selected = e->parser.opcode & 1;
}

static void define_window(struct emu *e)
{
	struct emu_area a = emu_area_operands(e);

	if (a.left > a.right || a.top > a.bottom)
		emu_fault(e, EMU_FAULT_OPERAND, "window with its corners swapped");
	else if (a.right >= e->model->width || a.bottom >= e->model->height)
		emu_fault(e, EMU_FAULT_OFF_GLASS, "window reaches off the glass");
	memcpy(window(e)->area, e->parser.arg, sizeof(window(e)->area));
}

static void control_window(struct emu *e)
{
	struct emu_window *w = window(e);

	switch (e->parser.opcode) {
	case 0x83:
		w->mode = up_to(e, 0x03);
		break;
	case 0x84:
		w->active = true;
		break;
	case 0x85:
		w->active = false;
		e->k610.scrolling &= e->k610.selected;
		break;
	case 0x86:
		w->flashes = e->parser.arg[0];
		w->active = w->flashes;
		break;
	case 0x87:
		w->flash_speed = e->parser.arg[0];
		break;
	case 0x88:
		w->wipe = up_to(e, 0x0b);
		w->active = true;
		break;
	case 0x89:
		w->wipe_speed = up_to(e, 0x0f);
		break;
	case 0x8d:
		w->pattern = up_to(e, 0x0f);
		break;
	default:
		w->pattern_option = up_to(e, 0x0f);
	}
}

static void pattern_byte(struct emu *e, u8 byte)
{
	window(e)->pattern_data[e->parser.stored++] = byte;
	if (!e->parser.data_left)
		emu_event(e, "pattern-data", window(e)->pattern_data, PATTERN_BYTES);
}

static void pattern(struct emu *e)
{
	emu_expect(e, PATTERN_BYTES, BYTE_US, pattern_byte);
}

static void scroll_byte(struct emu *e, u8 byte)
{
	struct emu_parser *p = &e->parser;

	if (byte && p->data_left) {
		emu_store(e, byte);
		return;
	}
	if (byte)
		emu_fault(e, EMU_FAULT_OPERAND, "scroll text does not fit its 256-byte buffer");
	p->data_left = 0;
	e->cost_us += p->stored * BYTE_US;
	e->k610.scrolling = true;
	emu_event(e, "scroll-text", p->store, p->stored);
}

static void scroll(struct emu *e)
{
	emu_expect(e, SCROLL_BYTES, BYTE_US, scroll_byte);
}

static void scroll_speed(struct emu *e)
{
	e->k610.scroll_speed = e->parser.arg[0];
}

static void set_font(struct emu *e)
{
	if ((e->parser.arg[0] & 7) > 5)
		emu_fault(e, EMU_FAULT_OPERAND, "font number above 5");
	e->font = e->parser.arg[0];
}

static void line(struct emu *e)
{
	emu_use_cursor(e);
	emu_line(e, e->x, e->y, e->parser.arg[0], e->parser.arg[1]);
	e->x = e->parser.arg[0];
	e->y = e->parser.arg[1];
}

static void fade(struct emu *e)
{
	emu_set_light(e, e->power, e->parser.arg[0] & 7);
}

/* The other operands wait for an effect, and those take no time here. */
static void delay(struct emu *e)
{
	if (e->parser.arg[0] <= LONGEST_DELAY)
		e->cost_us += e->parser.arg[0] * DELAY_UNIT_US;
}

const struct emu_command emu_k610_effects[] = {
	{ 0x80, 0x81, 0, BYTE_US, BYTE_US, select_window,  "window-select" },
	{ 0x82, 0x82, 4, BYTE_US, BYTE_US, define_window,  "window-define" },
	{ 0x83, 0x83, 1, BYTE_US, BYTE_US, control_window, "window-mode" },
	{ 0x84, 0x84, 0, BYTE_US, BYTE_US, control_window, "window-show" },
	{ 0x85, 0x85, 0, BYTE_US, BYTE_US, control_window, "window-kill" },
	{ 0x86, 0x86, 1, BYTE_US, BYTE_US, control_window, "flash" },
	{ 0x87, 0x87, 1, BYTE_US, BYTE_US, control_window, "flash-speed" },
	{ 0x88, 0x88, 1, BYTE_US, BYTE_US, control_window, "wipe" },
	{ 0x89, 0x89, 1, BYTE_US, BYTE_US, control_window, "wipe-speed" },
	{ 0x8d, 0x8d, 1, BYTE_US, BYTE_US, control_window, "pattern" },
	{ 0x8e, 0x8e, 0, BYTE_US, BYTE_US, pattern },
	{ 0x8f, 0x8f, 1, BYTE_US, BYTE_US, control_window, "pattern-option" },
	{ 0x90, 0x90, 2, BYTE_US, BYTE_US, scroll,         "scroll" },
	{ 0x91, 0x91, 1, BYTE_US, BYTE_US, scroll_speed,   "scroll-speed" },
	{ 0x98, 0x98, 1, BYTE_US, BYTE_US, set_font,       "font" },
	{ 0x9a, 0x9a, 2, BYTE_US, BYTE_US, line },
	{ 0x9c, 0x9c, 1, BYTE_US, BYTE_US, fade,           "fade" },
	{ 0x9f, 0x9f, 1, BYTE_US, BYTE_US, delay,          "delay" },
	{ }
};
