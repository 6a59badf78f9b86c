/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Noritake VFD modules as plain C over plain data, for the kernel and the host.
 *
 * Nothing here allocates, locks or reads a clock. Times are nanoseconds on any
 * clock that starts at or after zero and never runs backwards.
 *
 * This folder joins those below it, and may use any of them. Outsiders use only
 * this header and the types that it brings along.
 */
#ifndef EMU_H
#define EMU_H

#include "core/core.h"
#include "wire/wire.h"

#define EMU_TEXT_MAX	2048

/**
 * struct emu - one module on its wire; its parts point at each other, so see emu_copy()
 * @core: the module
 * @wire: the connection to the host
 */
struct emu {
	struct emu_core core;
	struct emu_wire wire;
};

/* By part number in either case, or by the part before the dash unless a GU-7000; else NULL. */
const struct emu_model *emu_find_model(const char *name);

/*
 * A factory-new module, powered and ready at time 0, with the words in
 * @settings (or NULL) applied. Both calls return 0 or -EINVAL.
 */
int emu_init(struct emu *e, const struct emu_model *model, enum emu_link link,
	     const char *settings);
int emu_control(struct emu *e, const char *words);
/* The copy has no trace. */
void emu_copy(struct emu *to, const struct emu *from);

void emu_advance(struct emu *e, __u64 now);
/* Advances until all received bytes are done with, and returns that time. */
__u64 emu_settle(struct emu *e);
/* When the module next does something by itself, or EMU_NEVER. */
__u64 emu_next_event(const struct emu *e);

/*
 * One byte on a wire that is set up rightly. @rs counts only on a parallel bus
 * that has that line. False if the module refused the byte: a NAK on I2C.
 */
bool emu_feed(struct emu *e, __u8 byte, bool rs, __u64 start, __u64 end);
/* One byte that takes no time and is never early. */
void emu_put(struct emu *e, __u8 byte, bool rs);

/* One byte each way in SPI mode 0 to 3. */
__u8 emu_spi(struct emu *e, __u8 byte, unsigned int mode, __u32 hz, __u64 start, __u64 end);
void emu_spi_deselect(struct emu *e);
void emu_uart(struct emu *e, __u8 byte, __u32 baud, enum emu_parity parity,
	      __u64 start, __u64 end);
/* What a UART at @rx_baud makes of a byte sent at @tx_baud. */
__u8 emu_uart_sample(__u8 byte, __u32 tx_baud, __u32 rx_baud);
/* Whether the module acknowledges this 7-bit address. */
bool emu_i2c_address(struct emu *e, unsigned int address, __u64 now);
/*
 * Until when the module holds the clock of a byte that would end at @end; @end
 * if it does not. A host that waits so long must then ask again.
 */
__u64 emu_i2c_stretch(struct emu *e, __u64 end);
/* Whether the transfer that is about to start must fail; counts down bus-error=. */
bool emu_bus_error(struct emu *e);

bool emu_has_reply(const struct emu *e);
/* The next byte for the host, or -1. */
int emu_reply(struct emu *e);

/* Masks of 1 << enum emu_pin. The host drives @driven, to @levels. */
void emu_wire_pins(struct emu *e, __u32 wired);
void emu_set_pins(struct emu *e, __u32 levels, __u32 driven, __u64 now);
__u32 emu_get_pins(const struct emu *e);
/* The level on the pin: late, and perhaps stuck or inverted. */
bool emu_mb(const struct emu *e);
/* The level that means busy there */
bool emu_mb_busy_level(const struct emu *e);
/* Whether the host's CTS is asserted */
bool emu_clear_to_send(const struct emu *e);
/* When MB next changes other than by emu_next_event(), or EMU_NEVER. */
__u64 emu_next_mb_change(const struct emu *e);

bool emu_dot(const struct emu *e, unsigned int x, unsigned int y);
/* The glass as a binary PBM in at most EMU_PBM_MAX bytes; returns the length. */
size_t emu_pbm(const struct emu *e, __u8 *out);
bool emu_lit(const struct emu *e);
/* Dots under text or test screens, whose shapes the datasheets do not give. */
unsigned int emu_unknown_dots(const struct emu *e);

/* Dots that have changed at all, and more than once, since emu_watch(). */
void emu_watch(struct emu *e);
unsigned int emu_touched(const struct emu *e);
unsigned int emu_flicker(const struct emu *e);

bool emu_idle(const struct emu *e);
bool emu_in_command(const struct emu *e);

/* The first EMU_FAULTS faults and the last EMU_EVENTS events, oldest first; then NULL. */
const struct emu_fault *emu_fault_at(const struct emu *e, unsigned int i);
const struct emu_event *emu_event_at(const struct emu *e, unsigned int i);
const char *emu_fault_name(enum emu_fault_kind kind);
/* Forgets counters, faults, events and the trace. */
void emu_clear(struct emu *e);
/* Has the bytes from the host recorded in @trace, which must be zeroed. */
void emu_set_trace(struct emu *e, struct emu_trace *trace);

/*
 * KEY=VALUE lines in at most EMU_TEXT_MAX bytes; both return the length. A
 * module does not count as idle while the caller has @bytes_on_the_way to it.
 */
size_t emu_state(const struct emu *e, bool bytes_on_the_way, char *text);
size_t emu_macros(const struct emu *e, char *text);
/* A figure of the command set's own, such as "hex"; -1 if this model has none of that name. */
int emu_peek(const struct emu *e, const char *name);

static inline const struct emu_model *emu_model_of(const struct emu *e)
{
	return e->core.model;
}

static inline enum emu_link emu_link_of(const struct emu *e)
{
	return e->core.link;
}

static inline const struct emu_settings *emu_settings(const struct emu *e)
{
	return &e->core.set;
}

static inline const struct emu_counters *emu_counters(const struct emu *e)
{
	return &e->core.log.count;
}

static inline __u64 emu_now(const struct emu *e)
{
	return e->core.now;
}

static inline unsigned int emu_luminance(const struct emu *e)
{
	return e->core.glass.luminance;
}

/* As emu_next_event(), but without the ends of busy times */
static inline __u64 emu_next_alarm(const struct emu *e)
{
	return e->core.next_alarm;
}

/* Whether a byte that it has received may yet turn out to ask for a reply */
static inline bool emu_may_reply(const struct emu *e)
{
	return e->core.replies.stage_len || e->core.queue.count;
}

/* Whether mb-high= or mb-low= holds the pin */
static inline bool emu_mb_stuck(const struct emu *e)
{
	return e->core.now < e->core.signals.mb_stuck_until;
}

/* These three only grow, so that a caller can tell what it has missed. */
static inline __u32 emu_glass_changes(const struct emu *e)
{
	return e->core.glass.changes;
}

static inline __u32 emu_mb_falls(const struct emu *e)
{
	return e->core.signals.mb_falls;
}

static inline __u32 emu_irq_pulses(const struct emu *e)
{
	return e->core.signals.irq_pulses;
}

#endif
