/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a module has been through: counters, faults, events and the bytes sent.
 *
 * Faults are what a datasheet forbids or what a module loses. Events are lawful
 * things that do not show in the dots.
 *
 * May use base/ and libc/.
 */
#ifndef EMU_LOG_H
#define EMU_LOG_H

#include "../base/base.h"

#define EMU_FAULTS	64
#define EMU_EVENTS	128
#define EMU_EVENT_DATA	48
#define EMU_TRACE	16384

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

/**
 * struct emu_log - the record of one module
 * @now: the owner's clock, which stamps each entry
 * @cursor: the owner's cursor, which stamps each event
 * @on_fault: called with @owner after each fault
 * @owner: whoever has set these
 * @trace: zeroed memory for the bytes sent, or NULL
 * @text_fault: makes every character a fault
 * @byte: the byte in hand, which stamps each fault; set by whoever takes one up
 * @in_text: the next character joins the last event; any other command clears this
 * @count: each part counts what it sees
 */
struct emu_log {
	const __u64 *now;
	const struct emu_point *cursor;
	void (*on_fault)(void *owner, enum emu_fault_kind kind);
	void *owner;
	struct emu_trace *trace;
	__u32 text_fault;
	__u8 byte;
	bool in_text;
	struct emu_counters count;
	/* private: */
	struct emu_fault fault[EMU_FAULTS];
	struct emu_event event[EMU_EVENTS];
};

void emu_fault(struct emu_log *log, enum emu_fault_kind kind, const char *cause);
/* Long data goes on in further events of the same name. */
void emu_event(struct emu_log *log, const char *name, const __u8 *data, unsigned int len);
/* Characters with no command between them share an event. */
void emu_text_event(struct emu_log *log, __u8 character);
void emu_log_eeprom_write(struct emu_log *log, __u8 opcode);

/* A byte as the host sent it, which the wire carried from @start to @end */
static inline void emu_log_sent(struct emu_log *log, __u8 byte, bool rs, __u64 start, __u64 end)
{
	struct emu_trace *trace = log->trace;

	log->byte = byte;
	log->count.bytes++;
	log->count.line_busy_ns += end - start;
	if (trace) {
		unsigned int i = trace->count++ % EMU_TRACE;

		trace->entry[i].time = end;
		trace->entry[i].byte = byte;
		trace->entry[i].rs = rs;
	}
}

const struct emu_fault *emu_log_fault_at(const struct emu_log *log, unsigned int i);
const struct emu_event *emu_log_event_at(const struct emu_log *log, unsigned int i);
const char *emu_log_fault_name(enum emu_fault_kind kind);
void emu_log_clear(struct emu_log *log);

#endif
