/* SPDX-License-Identifier: GPL-2.0-only */
/* Timed bytes: what a protocol writes and the link sends. */

#ifndef VFD_STREAM_H
#define VFD_STREAM_H

#include <linux/bitops.h>
#include <linux/types.h>

/* Room for the longest operation, a 7806A screen riddled with 0FH, behind a batch of short ones. */
#define VFD_STREAM_BATCH	128
#define VFD_STREAM_SIZE		2688

/**
 * struct vfd_byte - one byte for the module
 * @value: the byte
 * @busy_us: how long the module works on it, without the scan period
 */
struct vfd_byte {
	u8 value;
	u32 busy_us;
};

/**
 * struct vfd_stream - whole commands, ready to send
 * @count: bytes in use
 * @overflow: a byte did not fit, so nothing here may be sent
 * @bytes: the bytes
 */
struct vfd_stream {
	unsigned int count;
	bool overflow;
	struct vfd_byte bytes[VFD_STREAM_SIZE];
};

static inline void vfd_stream_clear(struct vfd_stream *stream)
{
	stream->count = 0;
	stream->overflow = false;
}

static inline void vfd_stream_put(struct vfd_stream *stream, struct vfd_byte byte)
{
	if (stream->count < VFD_STREAM_SIZE)
		stream->bytes[stream->count++] = byte;
	else
		stream->overflow = true;
}

#endif
