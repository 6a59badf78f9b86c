// SPDX-License-Identifier: GPL-2.0-only
/*
 * The passing of time: received bytes wait their turn, and alarms ring.
 *
 * A byte takes effect in RAM when the firmware starts on it. The glass and any
 * reply follow when its busy time is over.
 */
#include "core-parts.h"

static void start_next(struct emu_core *c)
{
	struct emu_queue *q = &c->queue;
	unsigned int entry = q->entry[q->head];

	q->head = (q->head + 1) % EMU_QUEUE;
	q->count--;
	c->log.byte = entry;
	c->cost_us = 0;
	c->pause_us = 0;
	c->commands->take(c, entry, !(entry & EMU_RS_LOW));

	c->working = true;
	c->busy_until = c->now;
	if (!(entry & EMU_NO_TIME))
		c->busy_until += emu_scaled_cost(c) + (c->set.scan_us + c->pause_us) * EMU_US;
}

static void finish(struct emu_core *c)
{
	emu_show(&c->glass, c->now);
	if (c->replies.stage_len)
		emu_send_staged(c);

	if (c->queue.count) {
		start_next(c);
		if (c->queue.count || !c->set.mb_shows_buffer)
			return;
	} else {
		c->working = false;
		if (c->set.mb_shows_buffer)
			return;
	}
	if (c->now > c->signals.mb_rises_at && c->now >= c->signals.mb_stuck_until)
		c->signals.mb_falls++;
}

void emu_enqueue(struct emu_core *c, unsigned int entry)
{
	struct emu_queue *q = &c->queue;

	q->entry[(q->head + q->count++) % EMU_QUEUE] = entry;
	if (!c->working) {
		c->signals.mb_rises_at = c->now + c->set.mb_delay_ns;
		start_next(c);
	}
}

void emu_accept(struct emu_core *c, unsigned int entry)
{
	if (c->set.packet && emu_buffer_size(c))
		c->commands->packet_byte(c, entry);
	else
		emu_enqueue(c, entry);
}

void emu_occupy(struct emu_core *c, unsigned int time)
{
	c->cost_us = c->us[time];
	c->working = true;
	c->signals.mb_rises_at = c->now + c->set.mb_delay_ns;
	c->busy_until = c->now + emu_scaled_cost(c);
}

void emu_finish_at_once(struct emu_core *c)
{
	while (c->working) {
		c->busy_until = c->now;
		finish(c);
	}
	if (c->supply.ready_at > c->now)
		c->supply.ready_at = c->now;
}

void emu_core_put(struct emu_core *c, u8 byte, bool rs)
{
	if (!c->supply.running)
		return;
	emu_finish_at_once(c);
	c->log.byte = byte;
	emu_accept(c, byte | (rs ? 0 : EMU_RS_LOW));
	emu_finish_at_once(c);
}

void emu_set_alarm(struct emu_core *c, unsigned int which, u64 time,
		   void (*ring)(struct emu_core *c))
{
	unsigned int i;

	c->alarm[which] = (struct emu_alarm) { time, ring };
	c->next_alarm = EMU_NEVER;
	for (i = 0; i < EMU_ALARMS; i++)
		if (c->alarm[i].time < c->next_alarm)
			c->next_alarm = c->alarm[i].time;
}

static void ring_next(struct emu_core *c)
{
	unsigned int which = 0;

	while (c->alarm[which].time != c->next_alarm)
		which++;
	emu_set_alarm(c, which, EMU_NEVER, c->alarm[which].ring);
	c->alarm[which].ring(c);
}

void emu_core_advance(struct emu_core *c, u64 now)
{
	for (;;) {
		u64 next = emu_core_next_event(c);

		if (next > now || next == EMU_NEVER)
			break;
		if (next > c->now)
			c->now = next;
		if (c->working && c->busy_until == next)
			finish(c);
		else
			ring_next(c);
	}
	if (now > c->now)
		c->now = now;
}
