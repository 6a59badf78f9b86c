// SPDX-License-Identifier: GPL-2.0-only
/*
 * The passing of time: supply, reset, the receive queue and the busy line.
 *
 * A byte takes effect in RAM when the firmware starts on it. The glass and any
 * reply follow when its busy time is over.
 */
#include "internal.h"

#define MB_DELAY_NS	(10 * EMU_US)

unsigned int emu_buffer_size(const struct emu *e)
{
	if (e->link == EMU_PARALLEL || !(e->set.buffer || e->set.packet))
		return 0;
	return e->model->buffer;
}

static u64 scaled_cost(const struct emu *e)
{
	return e->cost_us * (EMU_US / 100) * e->set.busy_percent;
}

static void start_next(struct emu *e)
{
	unsigned int entry = e->queue[e->queue_head];

	e->queue_head = (e->queue_head + 1) % EMU_QUEUE;
	e->queued--;
	e->byte = entry;
	e->cost_us = 0;
	e->model->take(e, e->byte, !(entry & EMU_RS_LOW));

	e->working = true;
	e->busy_until = e->now;
	if (!(entry & EMU_NO_TIME))
		e->busy_until += scaled_cost(e) + e->set.scan_us * EMU_US;
}

static void finish(struct emu *e)
{
	unsigned int i;

	emu_show(e);
	for (i = 0; i < e->stage_len; i++)
		emu_send(e, e->staged[i]);
	e->stage_len = 0;

	if (e->queued) {
		start_next(e);
		return;
	}
	e->working = false;
	if (e->now > e->mb_rises_at && e->now >= e->inject.mb_until)
		e->mb_falls++;
}

void emu_enqueue(struct emu *e, unsigned int entry)
{
	e->queue[(e->queue_head + e->queued++) % EMU_QUEUE] = entry;
	if (!e->working) {
		e->mb_rises_at = e->now + MB_DELAY_NS;
		start_next(e);
	}
}

/* A byte that has got past the wire and for which there is room. */
void emu_accept(struct emu *e, unsigned int entry)
{
	if (e->set.packet && emu_buffer_size(e))
		emu_k610_packet_byte(e, entry);
	else
		emu_enqueue(e, entry);
}

/* Makes an idle module busy with something other than a received byte. */
void emu_occupy(struct emu *e, u32 us)
{
	e->cost_us = us;
	e->working = true;
	e->mb_rises_at = e->now + MB_DELAY_NS;
	e->busy_until = e->now + scaled_cost(e);
}

static void finish_at_once(struct emu *e)
{
	while (e->working) {
		e->busy_until = e->now;
		finish(e);
	}
	if (e->ready_at > e->now)
		e->ready_at = e->now;
}

void emu_put(struct emu *e, u8 byte, bool rs)
{
	if (!e->running)
		return;
	finish_at_once(e);
	e->byte = byte;
	emu_accept(e, byte | (rs ? 0 : EMU_RS_LOW));
	finish_at_once(e);
}

void emu_set_alarm(struct emu *e, enum emu_alarm which, u64 time)
{
	unsigned int i;

	e->alarm[which] = time;
	e->next_alarm = EMU_NEVER;
	for (i = 0; i < EMU_ALARMS; i++)
		if (e->alarm[i] < e->next_alarm)
			e->next_alarm = e->alarm[i];
}

void emu_pulse_irq(struct emu *e)
{
	e->irq_pulses++;
	e->last_irq_ns = e->now;
}

static void ring(struct emu *e)
{
	enum emu_alarm which = 0;

	while (e->alarm[which] != e->next_alarm)
		which++;
	emu_set_alarm(e, which, EMU_NEVER);

	if (which == EMU_AT_PRESS) {
		emu_k610_press(e);
	} else if (which == EMU_AT_RELEASE) {
		e->k610.key_down = 0;
	} else if (which == EMU_AT_REPLUG) {
		emu_plug(e, true);
	} else if (e->inject.irqs) {
		emu_pulse_irq(e);
		if (--e->inject.irqs)
			emu_set_alarm(e, which, e->now + e->inject.irq_period_us * EMU_US);
	}
}

u64 emu_next_event(const struct emu *e)
{
	return e->working && e->busy_until < e->next_alarm ? e->busy_until : e->next_alarm;
}

void emu_advance(struct emu *e, u64 now)
{
	for (;;) {
		u64 next = emu_next_event(e);

		if (next > now || next == EMU_NEVER)
			break;
		if (next > e->now)
			e->now = next;
		if (e->working && e->busy_until == next)
			finish(e);
		else
			ring(e);
	}
	if (now > e->now)
		e->now = now;
}

u64 emu_settle(struct emu *e)
{
	while (e->working)
		emu_advance(e, e->busy_until);
	return e->now;
}

bool emu_idle(const struct emu *e)
{
	return !e->working;
}

bool emu_in_command(const struct emu *e)
{
	return emu_parsing(e) || e->k610.hex_bytes || e->k610.packet_len ||
	       e->lcd.escaped || e->lcd.wants_luminance || e->lcd.second_nibble;
}

bool emu_mb(const struct emu *e)
{
	if (e->now < e->inject.mb_until)
		return e->inject.mb_level;
	if (!e->powered)
		return false;
	return (!e->running || (e->working && e->now >= e->mb_rises_at)) != e->set.mb_invert;
}

u64 emu_next_mb_change(const struct emu *e)
{
	if (e->now < e->inject.mb_until)
		return e->inject.mb_until;
	return e->working && e->now < e->mb_rises_at ? e->mb_rises_at : EMU_NEVER;
}

void emu_set_light(struct emu *e, bool power, unsigned int luminance)
{
	e->changes += power != e->power || luminance != e->luminance;
	e->power = power;
	e->luminance = luminance;
}

/* What every kind of reset does on every module. */
void emu_defaults(struct emu *e)
{
	emu_blank(e);
	emu_set_light(e, true, e->model->max_luminance);
	e->x = 0;
	e->y = 7;
	e->cursor_on = false;
	e->cursor_lost = false;
	e->write_mode = 0;
	e->font = EMU_FONT_5X7;
}

void emu_soft_reset(struct emu *e)
{
	e->count.resets++;
	emu_event(e, "soft-reset", NULL, 0);
	emu_defaults(e);
}

static void halt(struct emu *e)
{
	e->working = false;
	e->busy_until = e->now;
	e->queued = 0;
	e->replies = 0;
	e->stage_len = 0;
	e->slipped = 0;
	e->port_out = 0;
	e->k610.hex_bytes = 0;
	e->k610.packet_len = 0;
	memset(&e->lcd, 0, sizeof(e->lcd));
	emu_abandon(e);
	emu_blank(e);
	emu_show(e);
	emu_set_light(e, false, e->luminance);
}

static void boot(struct emu *e)
{
	u64 warm = e->now + e->model->reset_us * EMU_US;
	u64 cold = e->powered_at + e->model->power_up_us * EMU_US;

	e->count.resets++;
	emu_event(e, e->powered_at == e->now ? "power-up" : "reset", NULL, 0);
	e->cost_us = 0;
	e->model->boot(e);

	e->working = true;
	e->mb_rises_at = e->now;
	e->ready_at = (warm > cold ? warm : cold) + scaled_cost(e);
	e->busy_until = e->ready_at;
}

/* To be called after any change to vcc, unplugged or res_low. */
void emu_supply_changed(struct emu *e)
{
	bool powered = e->vcc && !e->unplugged;
	bool running = powered && !e->res_low;

	if (powered && !e->powered)
		e->powered_at = e->now;
	e->powered = powered;
	if (running == e->running)
		return;
	e->running = running;
	if (running)
		boot(e);
	else
		halt(e);
}

void emu_plug(struct emu *e, bool in)
{
	emu_set_alarm(e, EMU_AT_REPLUG, EMU_NEVER);
	e->unplugged = !in;
	emu_supply_changed(e);
}

int emu_init(struct emu *e, const struct emu_model *model, enum emu_link link,
	     const char *settings)
{
	unsigned int i;

	if (!model || !(model->links & BIT(link)))
		return -EINVAL;

	memset(e, 0, sizeof(*e));
	e->model = model;
	e->link = link;
	e->set = (struct emu_settings) {
		.falling_edge = model->falling_edge,
		.ss = model->has_ss,
		.max_hz = 1000000,
		.baud = model->baud,
		.buffer = model->buffer > 0,
		.replies = 1,
		.firmware = 3,
		.busy_percent = 100,
		.scan_us = model->scan_us,
		.key_hold = 1,
		.port_dir = 0xff,
	};
	e->inject.flip_mask = 0x01;
	e->inject.seed = 1;
	e->inject.irq_period_us = 50;
	e->port_in = 0xff;
	for (i = 0; i < EMU_ALARMS; i++)
		emu_set_alarm(e, i, EMU_NEVER);

	/* As if switched on long ago. */
	e->vcc = true;
	emu_supply_changed(e);
	finish_at_once(e);
	e->replies = 0;
	emu_clear(e);

	return settings ? emu_control(e, settings) : 0;
}
