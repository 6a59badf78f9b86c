// SPDX-License-Identifier: GPL-2.0-only
/* The words that set a module up and disturb it; Documentation/emulator.md lists them. */
#include "internal.h"

#define A_BILLION	1000000000
#define ALL		(~0U)
#define K610		(BIT(EMU_K610A4) | BIT(EMU_K610A8))
#define SET(member)	offsetof(struct emu, set.member)
#define INJECT(member)	offsetof(struct emu, inject.member)

/* A word that only stores a number */
struct setting {
	const char *name;
	size_t offset;
	unsigned int parts;		/* the models that have it */
	u32 base, min, max;
	const char *values[3];		/* names for 0, 1 and 2, in place of digits */
};

static const struct setting settings[] = {
	{ "edge", SET(falling_edge), ALL, .values = { "rising", "falling" } },
	{ "bit-order", SET(lsb_first), K610, .values = { "msb", "lsb" } },
	{ "ss", SET(ss), K610 | BIT(EMU_7806A), 10, 0, 1 },
	{ "max-hz", SET(max_hz), ALL, 10, 1, A_BILLION },
	{ "baud", SET(baud), ALL, 10, 1200, 76800 },
	{ "parity", SET(parity), ALL, .values = { "none", "even", "odd" } },
	{ "cts", SET(cts), ALL, 10, 0, 1 },
	{ "auto-send", SET(auto_send), K610, 10, 0, 1 },
	{ "buffer", SET(buffer), ALL, 10, 0, 1 },
	{ "packet", SET(packet), BIT(EMU_K610A8), 10, 0, 1 },
	{ "parallel", SET(i80), BIT(EMU_7806A), .values = { "m68", "i80" } },
	{ "replies", SET(replies), ALL, 10, 0, 1 },
	{ "reply-idle", SET(reply_idle), ALL, 16, 0, 0xff },
	{ "mb-invert", SET(mb_invert), ALL, 10, 0, 1 },
	{ "firmware", SET(firmware), K610, 10, 2, 3 },
	{ "order", SET(column_order), BIT(EMU_GU84), .values = { "rows", "columns" } },
	{ "swap-v", SET(swap_v), BIT(EMU_7806A), 10, 0, 1 },
	{ "busy-percent", SET(busy_percent), ALL, 10, 0, 1000 },
	{ "scan", SET(scan_us), ALL, 10, 0, 10000 },
	{ "text", SET(text_fault), ALL, .values = { "event", "fault" } },
	{ "locked", SET(locked), K610, 10, 0, 1 },
	{ "key-scan", SET(key_scan), K610, 10, 0, 1 },
	{ "key-hold", SET(key_hold), K610, 10, 0, 1 },
	{ "port-dir", SET(port_dir), K610, 16, 0, 0xff },
	{ "drop", INJECT(drop), ALL, 10, 0, A_BILLION },
	{ "double", INJECT(twice), ALL, 10, 0, A_BILLION },
	{ "flip", INJECT(flip), ALL, 10, 0, A_BILLION },
	{ "flip-mask", INJECT(flip_mask), ALL, 16, 1, 0xff },
	{ "slip", INJECT(slip), ALL, 10, 0, A_BILLION },
	{ "bus-error", INJECT(bus_errors), ALL, 10, 0, A_BILLION },
	{ "nak", INJECT(naks), BIT(EMU_K610A8), 10, 0, A_BILLION },
	{ "garbage", INJECT(garbage), ALL, 10, 0, A_BILLION },
	{ "seed", INJECT(seed), ALL, 10, 0, ~0U },
	{ "flood", INJECT(flood), ALL, 10, 0, A_BILLION },
	{ "flood-byte", INJECT(flood_byte), ALL, 16, 0, 0xff },
	{ "irq-period", INJECT(irq_period_us), ALL, 10, 10, A_BILLION },
	{ }
};

/* The functions below move *at past what they have recognised, and only then. */

static bool word_ends(const char *at)
{
	return !*at || isspace((u8)*at);
}

static const char *skip_blanks(const char *at)
{
	while (*at == ' ' || *at == '\t')
		at++;
	return at;
}

static bool prefix(const char **at, const char *text)
{
	const char *p = skip_blanks(*at);
	size_t len = strlen(text);

	if (strncmp(p, text, len))
		return false;
	*at = p + len;
	return true;
}

static bool word(const char **at, const char *text)
{
	const char *p = *at;

	if (!prefix(&p, text) || !word_ends(p))
		return false;
	*at = p;
	return true;
}

static bool number(const char **at, u32 base, u32 max, u32 *value)
{
	const char *p = skip_blanks(*at);
	u64 sum = 0;

	if (word_ends(p))
		return false;
	for (; !word_ends(p); p++) {
		int digit = emu_hex_digit(*p);

		sum = sum * base + digit;
		if (digit < 0 || (u32)digit >= base || sum > max)
			return false;
	}
	*value = sum;
	*at = p;
	return true;
}

/* A word such as "after=20" */
static bool keyed(const char **at, const char *key, u32 base, u32 max, u32 *value)
{
	const char *p = *at;

	if (!prefix(&p, key) || !number(&p, base, max, value))
		return false;
	*at = p;
	return true;
}

static bool value_of(const char **at, const struct setting *s, u32 *value)
{
	if (s->base)
		return number(at, s->base, s->max, value) && *value >= s->min;
	for (*value = 0; *value < 3 && s->values[*value]; ++*value)
		if (word(at, s->values[*value]))
			return true;
	return false;
}

static bool setting(struct emu *e, const char **at)
{
	const struct setting *s;

	for (s = settings; s->name; s++) {
		const char *p = *at;
		u32 value;

		if (!prefix(&p, s->name) || *p++ != '=')
			continue;
		if (!(s->parts & BIT(e->model->part)) || !value_of(&p, s, &value))
			return false;
		memcpy((char *)e + s->offset, &value, sizeof(value));
		/* As at power-up, outputs are low and inputs pulled up. */
		if (s->offset == SET(port_dir))
			e->port_out = value;
		*at = p;
		return true;
	}
	return false;
}

/* Pairs of hex digits up to the end of the line, since "feed" is itself two of them */
static bool bytes(struct emu *e, const char **at, bool to_host)
{
	for (;;) {
		bool rs = !prefix(at, "cmd:");
		const char *p = skip_blanks(*at);
		int high, low;

		if (!*p || *p == '\n')
			return rs;
		high = emu_hex_digit(p[0]);
		low = emu_hex_digit(p[1]);
		if (high < 0 || low < 0)
			return false;
		if (to_host)
			emu_send(e, high << 4 | low);
		else
			emu_put(e, high << 4 | low, rs);
		*at = p + 2;
	}
}

static bool press(struct emu *e, const char **at)
{
	u32 row, column, after = 0, hold = 0;
	u64 time;

	if (!emu_is_k610(e) || !number(at, 10, 3, &row) || !number(at, 10, 3, &column))
		return false;
	while (keyed(at, "after=", 10, ~0U, &after) || keyed(at, "hold=", 10, ~0U, &hold))
		continue;
	time = e->now + after * EMU_US;
	e->k610.key_planned = BIT(row) | BIT(4 + column);
	emu_set_alarm(e, EMU_AT_PRESS, time);
	emu_set_alarm(e, EMU_AT_RELEASE, hold ? time + hold * EMU_US : EMU_NEVER);
	return true;
}

static void unplug_for(struct emu *e, u32 us)
{
	emu_plug(e, false);
	emu_set_alarm(e, EMU_AT_REPLUG, e->now + us * EMU_US);
}

static void stick_mb(struct emu *e, bool level, u32 us)
{
	e->inject.mb_level = level;
	e->inject.mb_until = e->now + us * EMU_US;
}

static bool action(struct emu *e, const char **at)
{
	bool is_7806 = e->model->part == EMU_7806A;
	u32 n;

	if (word(at, "feed"))
		return bytes(e, at, false);
	if (word(at, "send"))
		return bytes(e, at, true);
	if (word(at, "press"))
		return press(e, at);

	if (word(at, "clear"))
		emu_clear(e);
	else if (word(at, "watch"))
		emu_watch(e);
	else if (word(at, "release"))
		emu_set_alarm(e, EMU_AT_RELEASE, e->now);
	else if (word(at, "power-cycle") || word(at, "brown-out"))
		unplug_for(e, 0);
	else if (keyed(at, "unplug=", 10, ~0U, &n) || keyed(at, "brown-out=", 10, ~0U, &n))
		unplug_for(e, n);
	else if (word(at, "unplug"))
		emu_plug(e, false);
	else if (word(at, "replug"))
		emu_plug(e, true);
	else if (keyed(at, "mb-high=", 10, ~0U, &n))
		stick_mb(e, true, n);
	else if (keyed(at, "mb-low=", 10, ~0U, &n))
		stick_mb(e, false, n);
	else if (keyed(at, "irq-storm=", 10, 1000000, &e->inject.irqs))
		emu_set_alarm(e, EMU_AT_IRQ, e->now);
	else if (emu_is_k610(e) && keyed(at, "port-in=", 16, 0xff, &n))
		emu_k610_port_input(e, n);
	else if (is_7806 && keyed(at, "port-in=", 16, 0xff, &n))
		emu_7806_port_input(e, n);
	else if (is_7806 && keyed(at, "port-rx=", 16, 0xff, &n))
		emu_7806_port_receive(e, n);
	else
		return false;
	return true;
}

int emu_control(struct emu *e, const char *words)
{
	for (;;) {
		while (isspace((u8)*words))
			words++;
		if (!*words)
			return 0;
		if (!setting(e, &words) && !action(e, &words))
			return -EINVAL;
		emu_advance(e, e->now);
	}
}
