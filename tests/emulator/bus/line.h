/* SPDX-License-Identifier: GPL-2.0-only */
/* One direction of a UART's wire, for the controllers that have one. */
#ifndef VFD_EMU_LINE_H
#define VFD_EMU_LINE_H

#include <linux/kfifo.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "../firmware/emu.h"

/* As in the serial core, and in that of the USB adapters */
#define LINE_QUEUE_BYTES	4096
#define LINE_OPEN_BAUD		9600

struct line {
	DECLARE_KFIFO(queue, u8, LINE_QUEUE_BYTES);
	u64 start, end;		/* of the byte under way; end is EMU_NEVER if there is none */
	u8 byte;
};

static inline void line_init(struct line *line)
{
	INIT_KFIFO(line->queue);
	line->end = EMU_NEVER;
}

static inline u64 line_bits_ns(unsigned int bits, u32 baud)
{
	return div_u64((u64)bits * NSEC_PER_SEC, baud);
}

/* The byte ends with its first stop bit. */
static inline void line_start(struct line *line, u8 byte, u64 time, u32 baud,
			      enum emu_parity parity)
{
	line->byte = byte;
	line->start = time;
	line->end = time + line_bits_ns(parity == EMU_PARITY_NONE ? 10 : 11, baud);
}

/* Starts the module's next byte for the host, if it has one. */
static inline void line_start_reply(struct line *line, struct emu *fw, u64 time)
{
	int byte = emu_reply(fw);

	line->end = EMU_NEVER;
	if (byte >= 0)
		line_start(line, byte, time, emu_settings(fw)->baud, emu_settings(fw)->parity);
}

/* Queues that byte, as a host at @baud reads it. */
static inline void line_take_reply(struct line *line, const struct emu *fw, u32 baud)
{
	kfifo_put(&line->queue, emu_uart_sample(line->byte, emu_settings(fw)->baud, baud));
}

#endif
