// SPDX-License-Identifier: GPL-2.0-only
/*
 * The timing of a USB serial adapter. A byte waits for its transfer, then in the chip,
 * and then for the wire. Whatever comes meanwhile joins it, so pauses vanish.
 */
#include "chip.h"

/* Those of an FT232R */
#define BUFFER_BYTES	128
#define MOST_OVERSHOOT	3
#define RETRY_NS	NSEC_PER_MSEC

/* Half of all draws are at the ends of the range, since faults show there. */
u64 vfd_emu_chip_draw(struct chip *c, const struct chip_delay *delay)
{
	u32 span = delay->most_us - delay->least_us;
	s64 us;

	c->seed = c->seed * 1664525 + 1013904223;
	us = (s64)((u64)c->seed * 2 * span >> 32) - span / 2;
	return (delay->least_us + clamp_t(s64, us, 0, span)) * NSEC_PER_USEC;
}

static void start_tx(struct chip *c, u64 time)
{
	u8 byte;

	if (c->tx.end != EMU_NEVER || !c->ready)
		return;
	if (!c->flow_control || emu_clear_to_send(&c->module->fw))
		c->overshoot = 0;
	else if (c->overshoot < MOST_OVERSHOOT)
		c->overshoot++;
	else
		return;

	c->ready -= kfifo_get(&c->tx.queue, &byte);
	line_start(&c->tx, byte, max(time, c->tx.start), c->baud, c->parity);
}

static void end_tx(struct chip *c)
{
	u64 time = c->tx.end;

	emu_uart(&c->module->fw, c->tx.byte, c->baud, c->parity, c->tx.start, time);
	c->tx.end = EMU_NEVER;
	c->tx.start = time + line_bits_ns(c->two_stop_bits, c->baud);
}

static void transfer(struct chip *c, u64 time)
{
	u8 byte;

	while (kfifo_len(&c->tx.queue) < BUFFER_BYTES && kfifo_get(&c->host, &byte))
		kfifo_put(&c->tx.queue, byte);
	c->transferred = true;
	c->transfer_at = kfifo_is_empty(&c->host) ? EMU_NEVER : time + RETRY_NS;
	if (c->release_at == EMU_NEVER)
		c->release_at = time + vfd_emu_chip_draw(c, &c->hold);
}

static void end_rx(struct chip *c, u64 time)
{
	line_take_reply(&c->rx, &c->module->fw, c->baud);
	if (c->deliver_at == EMU_NEVER)
		c->deliver_at = time + vfd_emu_chip_draw(c, &c->hold) +
				vfd_emu_chip_draw(c, &c->latency);
	line_start_reply(&c->rx, &c->module->fw, time);
}

static u64 next_step(const struct chip *c, u64 tx_end)
{
	return min3(min(tx_end, c->rx.end), min(c->transfer_at, c->release_at), c->deliver_at);
}

static void chip_run(struct vfd_emu_traffic *traffic, u64 now)
{
	struct chip *c = container_of(traffic, struct chip, traffic);
	u64 time;

	while ((time = next_step(c, c->tx.end)) <= now) {
		if (time == c->transfer_at) {
			transfer(c, time);
		} else if (time == c->release_at) {
			c->ready = kfifo_len(&c->tx.queue);
			c->release_at = EMU_NEVER;
		} else if (time == c->tx.end) {
			end_tx(c);
		} else if (time == c->rx.end) {
			end_rx(c, time);
		} else {
			c->delivered = kfifo_len(&c->rx.queue);
			c->deliver_at = EMU_NEVER;
		}
		start_tx(c, time);
	}
	traffic->pending = c->tx.end != EMU_NEVER || !kfifo_is_empty(&c->tx.queue) ||
			   !kfifo_is_empty(&c->host);
}

static u64 chip_plan(struct vfd_emu_traffic *traffic, bool watched)
{
	struct chip *c = container_of(traffic, struct chip, traffic);
	struct emu *fw = &c->module->fw;
	u64 now = emu_now(fw), next;
	bool stopped;

	if (c->transfer_at == EMU_NEVER && !kfifo_is_empty(&c->host))
		c->transfer_at = now + vfd_emu_chip_draw(c, &c->latency);
	start_tx(c, now);
	if (c->rx.end == EMU_NEVER)
		line_start_reply(&c->rx, fw, now);

	/* Only the timer tells the host. */
	if (c->transferred || c->delivered)
		return now;

	stopped = c->ready && c->tx.end == EMU_NEVER;
	next = c->tx.end;
	/* With nobody looking, the last byte will do. A request is one, since its sender waits. */
	if (next != EMU_NEVER && !watched && !c->flow_control)
		next += line_bits_ns(10 * c->ready, c->baud);
	next = next_step(c, next);
	if (stopped)
		next = min(next, emu_next_mb_change(fw));
	if (stopped || emu_may_reply(fw))
		next = min(next, emu_next_event(fw));
	return next;
}

/* @c is zeroed but for its delays and seed. */
void vfd_emu_chip_init(struct chip *c, struct vfd_emu_module *m)
{
	c->traffic.run = chip_run;
	c->traffic.plan = chip_plan;
	c->module = m;
	c->baud = LINE_OPEN_BAUD;
	c->transfer_at = EMU_NEVER;
	c->release_at = EMU_NEVER;
	c->deliver_at = EMU_NEVER;
	INIT_KFIFO(c->host);
	line_init(&c->tx);
	line_init(&c->rx);
}
