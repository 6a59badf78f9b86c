// SPDX-License-Identifier: GPL-2.0-only
/* Passes each call of emu.h on to the part that does the work. */
#include "emu.h"
#include "libc/libc.h"

void emu_advance(struct emu *e, u64 now)
{
	emu_core_advance(&e->core, now);
}

u64 emu_settle(struct emu *e)
{
	while (e->core.working)
		emu_core_advance(&e->core, e->core.busy_until);
	return e->core.now;
}

bool emu_idle(const struct emu *e)
{
	return !e->core.working;
}

u64 emu_next_event(const struct emu *e)
{
	return emu_core_next_event(&e->core);
}

void emu_put(struct emu *e, u8 byte, bool rs)
{
	emu_core_put(&e->core, byte, rs);
}

bool emu_mb(const struct emu *e)
{
	return emu_core_mb(&e->core);
}

bool emu_mb_busy_level(const struct emu *e)
{
	return emu_core_mb_busy_level(&e->core);
}

bool emu_clear_to_send(const struct emu *e)
{
	return emu_core_clear_to_send(&e->core);
}

u64 emu_next_mb_change(const struct emu *e)
{
	return emu_core_next_mb_change(&e->core);
}

bool emu_lit(const struct emu *e)
{
	return emu_core_lit(&e->core);
}

bool emu_in_command(const struct emu *e)
{
	return emu_core_in_command(&e->core);
}

bool emu_feed(struct emu *e, u8 byte, bool rs, u64 start, u64 end)
{
	return emu_wire_feed(&e->wire, byte, rs, start, end);
}

u8 emu_spi(struct emu *e, u8 byte, unsigned int mode, u32 hz, u64 start, u64 end)
{
	return emu_wire_spi(&e->wire, byte, mode, hz, start, end);
}

void emu_spi_deselect(struct emu *e)
{
	emu_wire_spi_deselect(&e->wire);
}

void emu_uart(struct emu *e, u8 byte, u32 baud, enum emu_parity parity, u64 start, u64 end)
{
	emu_wire_uart(&e->wire, byte, baud, parity, start, end);
}

u8 emu_uart_sample(u8 byte, u32 tx_baud, u32 rx_baud)
{
	return emu_wire_uart_sample(byte, tx_baud, rx_baud);
}

bool emu_i2c_address(struct emu *e, unsigned int address, u64 now)
{
	return emu_wire_i2c_address(&e->wire, address, now);
}

u64 emu_i2c_stretch(struct emu *e, u64 end)
{
	return emu_wire_i2c_stretch(&e->wire, end);
}

bool emu_bus_error(struct emu *e)
{
	return emu_wire_bus_error(&e->wire);
}

bool emu_has_reply(const struct emu *e)
{
	return emu_wire_has_reply(&e->wire);
}

int emu_reply(struct emu *e)
{
	return emu_wire_reply(&e->wire);
}

void emu_wire_pins(struct emu *e, u32 wired)
{
	emu_wire_connect_pins(&e->wire, wired);
}

void emu_set_pins(struct emu *e, u32 levels, u32 driven, u64 now)
{
	emu_wire_set_pins(&e->wire, levels, driven, now);
}

u32 emu_get_pins(const struct emu *e)
{
	return emu_wire_get_pins(&e->wire);
}

bool emu_dot(const struct emu *e, unsigned int x, unsigned int y)
{
	return emu_glass_dot(&e->core.glass, x, y);
}

size_t emu_pbm(const struct emu *e, u8 *out)
{
	return emu_glass_pbm(&e->core.glass, out);
}

unsigned int emu_unknown_dots(const struct emu *e)
{
	return emu_glass_unknown_dots(&e->core.glass);
}

void emu_watch(struct emu *e)
{
	emu_glass_watch(&e->core.glass);
}

unsigned int emu_touched(const struct emu *e)
{
	return emu_glass_touched(&e->core.glass);
}

unsigned int emu_flicker(const struct emu *e)
{
	return emu_glass_flicker(&e->core.glass);
}

const struct emu_fault *emu_fault_at(const struct emu *e, unsigned int i)
{
	return emu_log_fault_at(&e->core.log, i);
}

const struct emu_event *emu_event_at(const struct emu *e, unsigned int i)
{
	return emu_log_event_at(&e->core.log, i);
}

const char *emu_fault_name(enum emu_fault_kind kind)
{
	return emu_log_fault_name(kind);
}

void emu_clear(struct emu *e)
{
	emu_log_clear(&e->core.log);
}

void emu_set_trace(struct emu *e, struct emu_trace *trace)
{
	e->core.log.trace = trace;
}
