/* SPDX-License-Identifier: GPL-2.0-only */
/* The data behind emu.h. */
#ifndef EMU_STATE_H
#define EMU_STATE_H

/* Only the underscored integer types: a host program may have its own u64. */
#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <asm-generic/int-ll64.h>
#include <stdbool.h>
#include <stddef.h>
#endif

#define EMU_NEVER	(~0ULL)
#define EMU_MAX_WIDTH	280
#define EMU_PBM_MAX	1040
#define EMU_FAULTS	64
#define EMU_EVENTS	128
#define EMU_EVENT_DATA	48
#define EMU_TRACE	16384
#define EMU_QUEUE	512
#define EMU_REPLIES	64

struct emu;
struct emu_command;

enum emu_link { EMU_SPI, EMU_UART, EMU_I2C, EMU_PARALLEL };
enum emu_parity { EMU_PARITY_NONE, EMU_PARITY_EVEN, EMU_PARITY_ODD };
enum emu_part { EMU_GU84, EMU_GW64, EMU_K610A4, EMU_K610A8, EMU_7806A };

enum emu_pin {
	EMU_PIN_D0,
	EMU_PIN_ENABLE = 8,	/* /RD on an i80 bus */
	EMU_PIN_RS,
	EMU_PIN_RW,		/* /WR on an i80 bus */
	EMU_PIN_RES,
	EMU_PIN_VCC,
	EMU_PIN_MB,
	EMU_PIN_IRQ,
	EMU_PINS
};

enum emu_fault_kind {
	EMU_FAULT_EARLY,
	EMU_FAULT_OVERFLOW,
	EMU_FAULT_NOT_READY,
	EMU_FAULT_CLOCK,
	EMU_FAULT_LINE,
	EMU_FAULT_PINS,
	EMU_FAULT_PACKET,
	EMU_FAULT_HEX,
	EMU_FAULT_ESCAPE,
	EMU_FAULT_COMMAND,
	EMU_FAULT_OPERAND,
	EMU_FAULT_OFF_GLASS,
	EMU_FAULT_CURSOR,
	EMU_FAULT_TEXT,
};

struct emu_model {
	const char *name;
	enum emu_part part;
	int width, height;
	unsigned int max_luminance;
	unsigned int links;		/* mask of 1 << enum emu_link */
	unsigned int buffer;		/* bytes */
	bool has_ss, falling_edge;
	__u32 baud, scan_us;
	__u32 reset_pulse_ns, reset_us, power_up_us;
	/* Sets the defaults and does what the firmware does after a hardware reset. */
	void (*boot)(struct emu *e);
	/* Works on one byte and adds the time for that to cost_us. */
	void (*take)(struct emu *e, __u8 byte, bool rs);
};

/* What button, jumpers, EEPROM and wiring set. Documentation/emulator.md has the words. */
struct emu_settings {
	__u32 falling_edge, lsb_first, ss, max_hz;
	__u32 baud, parity, cts, auto_send;
	__u32 buffer, packet, i80;
	__u32 replies, reply_idle, mb_invert;
	__u32 firmware, column_order, swap_v;
	__u32 busy_percent, scan_us, text_fault;
	__u32 locked, key_scan, key_hold, port_dir;
};

struct emu_inject {
	/* Each counts down the bytes until it strikes. */
	__u32 drop, twice, flip, slip;
	__u32 flip_mask, seed, flood_byte, irq_period_us;
	/* How many are still to come. */
	__u32 bus_errors, naks, garbage, flood, irqs;
	bool mb_level;
	__u64 mb_until;
};

struct emu_counters {
	__u64 bytes, lost, ignored, faults, events, characters;
	__u64 eeprom_writes, resets, line_busy_ns;
};

struct emu_fault {
	__u64 time;
	enum emu_fault_kind kind;
	const char *cause;
	__u8 byte;			/* the one in hand at the time */
};

struct emu_event {
	__u64 time;
	const char *name;
	int x, y;			/* the cursor */
	unsigned int len;
	__u8 data[EMU_EVENT_DATA];
};

struct emu_trace {
	__u64 count;
	struct {
		__u64 time;
		__u8 byte;
		bool rs;
	} entry[EMU_TRACE];
};

/* One word for each column, with row 0 in bit 63. */
struct emu_glass {
	__u64 ram[EMU_MAX_WIDTH], shown[EMU_MAX_WIDTH], unknown[EMU_MAX_WIDTH];
	__u64 once[EMU_MAX_WIDTH], again[EMU_MAX_WIDTH];
	int dirty_from, dirty_to;	/* columns where ram may differ from shown */
	bool latched, latch_open;
};

struct emu_area {
	int left, top, right, bottom;
};

/* Picture bytes that fill an area. */
struct emu_raster {
	struct emu_area area;
	bool vertical, down_first, backwards;
	int across, down;		/* the area's size in bytes */
	int column, row;
};

struct emu_parser {
	const struct emu_command *escape;	/* the table for the next byte */
	const struct emu_command *command;	/* is waiting for operands */
	void (*data)(struct emu *e, __u8 byte);	/* is waiting for data */
	__u32 data_left, data_us;
	__u8 opcode, operands, arg[8];
	unsigned int stored;
	__u8 store[256];
};

struct emu_window {
	__u8 area[4], mode, flashes, flash_speed, wipe, wipe_speed;
	__u8 pattern, pattern_option, pattern_data[32];
	bool active;
};

struct emu_k610 {
	bool hex, comms_stored, scrolling;
	__u8 hex_bytes, hex_value, checksum, comms;
	__u8 macro[8][255], macro_len[8], macros_running;
	unsigned int macro_budget;
	__u8 key_down, key_latched, key_planned;
	struct emu_window window[2];
	__u8 selected, scroll_speed;
	__u8 packet[36], packet_len;
};

struct emu_7806 {
	bool escaped, wants_luminance, graphic, in_cg, decrement, shifts;
	__u8 ddram[128], cgram[64], address, spacing;
	int shift;
	bool four_bit, second_nibble, reading;
	__u8 first_nibble, read_value, read_request;
	__u64 no_status_until;
	__u8 port_config, port_rx, port_status, port_pending;
	__u64 port_sent_at;
};

enum emu_alarm { EMU_AT_PRESS, EMU_AT_RELEASE, EMU_AT_REPLUG, EMU_AT_IRQ, EMU_ALARMS };

struct emu {
	const struct emu_model *model;
	enum emu_link link;
	struct emu_settings set;
	struct emu_inject inject;
	struct emu_counters count;
	struct emu_trace *trace;	/* the caller may point this at zeroed memory */

	__u64 now, last_byte_ns, last_change_ns, last_press_ns, last_irq_ns;
	__u64 alarm[EMU_ALARMS], next_alarm;
	/* These only grow, so that a caller can tell what it has missed. */
	__u32 changes, irq_pulses, mb_falls;

	bool vcc, unplugged, res_low, powered, running, working;
	__u64 powered_at, res_fell_at, ready_at, busy_until, mb_rises_at, cost_us;
	__u32 wired, levels, driven;
	__u8 byte, last_on_wire, last_shifted, slipped;

	__u16 queue[EMU_QUEUE];
	unsigned int queue_head, queued;
	__u8 reply[EMU_REPLIES], staged[EMU_REPLIES];
	unsigned int reply_head, replies, stage_len;

	unsigned int luminance;
	bool power, cursor_on, cursor_lost, in_text;
	int x, y;
	__u8 write_mode, font, port_in, port_out;
	__u8 icon[16][32];
	__u16 icons_stored;
	struct emu_parser parser;
	struct emu_raster raster;
	struct emu_k610 k610;
	struct emu_7806 lcd;
	struct emu_glass glass;

	struct emu_fault fault[EMU_FAULTS];
	struct emu_event event[EMU_EVENTS];
};

#endif
