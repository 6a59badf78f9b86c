// SPDX-License-Identifier: GPL-2.0-only
/* The figures that a script can check with ?NAME=VALUE. */
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static unsigned int lit_dots(const struct emu *e)
{
	unsigned int dots = 0;
	int x, y;

	for (y = 0; y < e->model->height; y++)
		for (x = 0; x < e->model->width; x++)
			dots += emu_dot(e, x, y);
	return dots;
}

void bench_check_figure(const char *word)
{
	const struct emu *e = &module;
	const struct {
		const char *name;
		long long value;
	} figures[] = {
		{ "bytes=", e->count.bytes },
		{ "lost=", e->count.lost },
		{ "ignored=", e->count.ignored },
		{ "faults=", e->count.faults },
		{ "characters=", e->count.characters },
		{ "eeprom=", e->count.eeprom_writes },
		{ "resets=", e->count.resets },
		{ "line_ns=", e->count.line_busy_ns },
		{ "queued=", e->queued },
		{ "idle=", emu_idle(e) },
		{ "in_command=", emu_in_command(e) },
		{ "has_reply=", emu_has_reply(e) },
		{ "x=", e->x },
		{ "y=", e->y },
		{ "mode=", e->write_mode },
		{ "luminance=", e->luminance },
		{ "power=", e->power },
		{ "lit=", emu_lit(e) },
		{ "dots=", lit_dots(e) },
		{ "unknown=", emu_unknown_dots(e) },
		{ "touched=", emu_touched(e) },
		{ "flicker=", emu_flicker(e) },
		{ "hex=", e->k610.hex },
		{ "checksum=", e->k610.checksum },
		{ "scrolling=", e->k610.scrolling },
		{ "address=", e->lcd.address },
		{ "port_out=", e->port_out },
		{ "irqs=", e->irq_pulses },
		{ "d=", emu_get_pins(e) & 0xff },
		{ "nibble=", emu_get_pins(e) >> 4 & 0xf },
		{ "mb=", emu_get_pins(e) >> EMU_PIN_MB & 1 },
		{ "irq=", emu_get_pins(e) >> EMU_PIN_IRQ & 1 },
		{ }
	}, *f = figures;

	while (strncmp(word, f->name, strlen(f->name)))
		if (!(++f)->name)
			fail_msg("no such figure: %s", word);
	if (f->value != strtoll(word + strlen(f->name), NULL, 0))
		fail_msg("?%s: it is %lld (%#llx)", word, f->value, f->value);
}
