/* SPDX-License-Identifier: GPL-2.0-only */
/* Timed bytes: what a protocol writes and the link sends. */

#ifndef VFD_STREAM_H
#define VFD_STREAM_H

#include <linux/bitops.h>
#include <linux/types.h>

/* A stream has room for the longest operation behind so many bytes of short ones. */
#define VFD_STREAM_BATCH	32

/* On a bus with an RS line: a command. */
#define VFD_BYTE_RS_LOW		BIT(0)
/* On a 4-bit bus: only the high half, for a module that may take it as a whole byte. */
#define VFD_BYTE_ONE_STROBE	BIT(1)
/* Part of a packet, which the module only stores: no scan period adds to it. */
#define VFD_BYTE_FRAMING	BIT(2)

/**
 * struct vfd_byte - one byte for the module
 * @value: the byte
 * @flags: VFD_BYTE_* flags
 * @busy_us: how long the module works on it, without the scan period
 */
struct vfd_byte {
	u8 value;
	u8 flags;
	u32 busy_us;
};

/**
 * struct vfd_stream - whole commands, ready to send
 * @size: room in @bytes
 * @count: bytes in use
 * @overflow: a byte did not fit, so nothing here may be sent
 * @runs_on: the last byte, sent or not, is of a write that another may take up
 * @bytes: the bytes
 */
struct vfd_stream {
	unsigned int size;
	unsigned int count;
	bool overflow;
	bool runs_on;
	struct vfd_byte *bytes;
};

/**
 * struct vfd_timing - one module on one bus
 * @byte_ns: least time that a byte spends on the wire
 * @lead_ns: how long before the module has room a byte may set out
 * @latency_ns: how long the bus may hold bytes back, and so how much of a pause may vanish
 * @scan_ns: added to every busy time
 * @depth: bytes that the module holds, counting the one it works on
 * @max_burst: most bytes that the bus takes at once
 */
struct vfd_timing {
	u32 byte_ns;
	u32 lead_ns;
	u32 latency_ns;
	u32 scan_ns;
	unsigned int depth;
	unsigned int max_burst;
};

static inline u8 vfd_sum(const struct vfd_byte *bytes, unsigned int count)
{
	u8 sum = 0;

	while (count--)
		sum += bytes++->value;

	return sum;
}

static inline void vfd_stream_clear(struct vfd_stream *stream)
{
	stream->count = 0;
	stream->overflow = false;
}

static inline void vfd_stream_put(struct vfd_stream *stream, struct vfd_byte byte)
{
	stream->runs_on = false;
	if (stream->count < stream->size)
		stream->bytes[stream->count++] = byte;
	else
		stream->overflow = true;
}

#endif
