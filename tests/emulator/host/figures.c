// SPDX-License-Identifier: GPL-2.0-only
/* The figures that a script can check with ?NAME=VALUE. */
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static unsigned int lit_dots(const struct emu *e)
{
	unsigned int dots = 0;
	int x, y;

	for (y = 0; y < emu_model_of(e)->height; y++)
		for (x = 0; x < emu_model_of(e)->width; x++)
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
		{ "bytes=", emu_counters(e)->bytes },
		{ "lost=", emu_counters(e)->lost },
		{ "ignored=", emu_counters(e)->ignored },
		{ "faults=", emu_counters(e)->faults },
		{ "characters=", emu_counters(e)->characters },
		{ "eeprom=", emu_counters(e)->eeprom_writes },
		{ "resets=", emu_counters(e)->resets },
		{ "line_ns=", emu_counters(e)->line_busy_ns },
		{ "queued=", e->core.queue.count },
		{ "idle=", emu_idle(e) },
		{ "in_command=", emu_in_command(e) },
		{ "has_reply=", emu_has_reply(e) },
		{ "x=", e->core.canvas.cursor.x },
		{ "y=", e->core.canvas.cursor.y },
		{ "mode=", e->core.canvas.write_mode },
		{ "luminance=", emu_luminance(e) },
		{ "power=", e->core.glass.power },
		{ "lit=", emu_lit(e) },
		{ "dots=", lit_dots(e) },
		{ "unknown=", emu_unknown_dots(e) },
		{ "touched=", emu_touched(e) },
		{ "flicker=", emu_flicker(e) },
		{ "hex=", emu_peek(e, "hex") },
		{ "checksum=", emu_peek(e, "checksum") },
		{ "scrolling=", emu_peek(e, "scrolling") },
		{ "address=", emu_peek(e, "address") },
		{ "offset=", emu_peek(e, "offset") },
		{ "window=", emu_peek(e, "window") },
		{ "flash_mode=", emu_peek(e, "flash_mode") },
		{ "cts=", emu_clear_to_send(e) },
		{ "port_out=", e->core.port_out },
		{ "irqs=", emu_irq_pulses(e) },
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
