// SPDX-License-Identifier: GPL-2.0-only
/*
 * When the module can take more bytes, and how many.
 *
 * One rule covers every module and bus: a byte may arrive once the byte
 * &vfd_timing.depth places before it is finished. A module with no buffer has a
 * depth of one. Arrivals still to come are taken at their earliest and those in
 * the past at their latest, so a slow or late bus only ever adds margin.
 */

#include <linux/kernel.h>

#include "pace.h"

static u64 done_at(const struct vfd_pacer *pacer, unsigned int back)
{
	return pacer->done[(pacer->sent - back) % VFD_MAX_DEPTH];
}

static u64 finish(const struct vfd_timing *timing, const struct vfd_byte *byte, u64 start)
{
	u32 scan_ns = byte->flags & VFD_BYTE_FRAMING ? 0 : timing->scan_ns;

	return start + (u64)byte->busy_us * 1000 + scan_ns;
}

/* The module holds nothing, and takes nothing, before @time. */
void vfd_pacer_set_idle_at(struct vfd_pacer *pacer, u64 time)
{
	unsigned int back;

	for (back = 1; back <= pacer->timing.depth; back++)
		pacer->done[(pacer->sent - back) % VFD_MAX_DEPTH] = time;
}

/* When the module has finished all that was sent. */
u64 vfd_pacer_idle_at(const struct vfd_pacer *pacer)
{
	return done_at(pacer, 1);
}

/* When to start on @count more bytes. Waiting for half a buffer saves wake-ups. */
u64 vfd_pacer_room_at(const struct vfd_pacer *pacer, unsigned int count)
{
	const struct vfd_timing *timing = &pacer->timing;
	unsigned int room = min3(count, timing->max_burst, DIV_ROUND_UP(timing->depth, 2));
	u64 time = done_at(pacer, timing->depth + 1 - room);

	return time - min_t(u64, time, timing->lead_ns);
}

/* How many of @bytes can go back to back from @now on. */
unsigned int vfd_pacer_burst(const struct vfd_pacer *pacer, const struct vfd_byte *bytes,
			     unsigned int count, u64 now)
{
	const struct vfd_timing *timing = &pacer->timing;
	u64 done, oldest_done = vfd_pacer_idle_at(pacer);
	u64 first = now + timing->lead_ns;
	unsigned int i;

	count = min(count, timing->max_burst);
	for (i = 0; i < count; i++) {
		if (i < timing->depth) {
			done = done_at(pacer, timing->depth - i);
		} else {
			unsigned int oldest = i - timing->depth;
			u64 arrived = first + (u64)oldest * timing->byte_ns;

			/* With no lead, a byte is whole only one byte time after it sets out. */
			if (!timing->lead_ns)
				arrived += timing->byte_ns;
			oldest_done = finish(timing, &bytes[oldest], max(arrived, oldest_done));
			done = oldest_done;
		}
		if (first + (u64)i * timing->byte_ns < done)
			break;
	}

	return i;
}

/* The last of @bytes has arrived by @now. */
void vfd_pacer_sent(struct vfd_pacer *pacer, const struct vfd_byte *bytes, unsigned int count,
		    u64 now)
{
	const struct vfd_timing *timing = &pacer->timing;
	u64 done = vfd_pacer_idle_at(pacer);
	unsigned int i;

	for (i = 0; i < count; i++) {
		u64 arrived = now - min(now, (u64)(count - 1 - i) * timing->byte_ns);

		done = finish(timing, &bytes[i], max(arrived, done));
		pacer->done[pacer->sent++ % VFD_MAX_DEPTH] = done;
	}
}
