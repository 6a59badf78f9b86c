// SPDX-License-Identifier: GPL-2.0-only
/* The steps that several command sets take alike. */
#include "core-parts.h"

void emu_defaults(struct emu_core *c)
{
	emu_blank(&c->glass);
	emu_set_light(&c->glass, true, c->model->max_luminance);
	emu_canvas_reset(&c->canvas);
}

void emu_soft_reset(struct emu_core *c)
{
	c->log.count.resets++;
	emu_event(&c->log, "soft-reset", NULL, 0);
	emu_defaults(c);
}

struct emu_area emu_area_operands(const struct emu_core *c)
{
	const u8 *arg = c->parser.arg;

	return (struct emu_area) { arg[0], arg[1], arg[2], arg[3] };
}

static void picture_byte(struct emu_core *c, u8 byte)
{
	emu_raster_byte(&c->canvas, byte);
}

void emu_expect_picture(struct emu_core *c, struct emu_area area, struct emu_order order,
			unsigned int time)
{
	emu_expect(c, emu_start_raster(&c->canvas, area, order), time, picture_byte);
}

bool emu_clip_word(struct emu_core *c, const char **at)
{
	return emu_scan_keyed(at, "clip=", 10, 1, &c->canvas.bounds.clips_pictures);
}

/* Each byte is burnt as it comes. */
void emu_icon_byte(struct emu_core *c, u8 byte)
{
	struct emu_parser *p = &c->parser;

	if (!p->stored)
		emu_log_eeprom_write(&c->log, p->opcode);
	emu_store_icon(&c->canvas, p->arg[0] % EMU_ICONS, p->stored++, byte);
}

void emu_check_driven(struct emu_core *c, const struct emu_strobe *bus, u32 lines)
{
	if (bus->wired & lines & ~bus->driven)
		emu_fault(&c->log, EMU_FAULT_PINS, "write strobe while a data line floats");
}
