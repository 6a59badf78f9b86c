// SPDX-License-Identifier: GPL-2.0-only
/* Plays the scripts that bench.h describes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define US		1000ULL
#define SECOND		1000000000ULL
#define I2C_BYTE_NS	(90 * US)

struct emu module;

static struct {
	unsigned int mode, hz, baud, parity, lsb;
	unsigned int wired, levels, driven;
	unsigned int claimed_faults;
	int left, top;
} host;

void bench_start(const char *model, enum emu_link link)
{
	assert_int_equal(emu_init(&module, emu_find_model(model), link, NULL), 0);
	memset(&host, 0, sizeof(host));
	/* The factory settings, from the datasheets and not from the firmware */
	host.mode = strcmp(model, GU84) ? 0 : 1;
	host.baud = strcmp(model, GU7806) && !strstr(model, "-7806") ? 19200 : 9600;
	if (strstr(model, "-7") && !strstr(model, "-7806")) {
		host.mode = 3;
		host.baud = 38400;
		host.lsb = !strstr(model, "-7003B");
	}
	host.hz = 500000;
	host.wired = ((1 << EMU_PINS) - 1) & ~(1 << EMU_PIN_VCC);
	emu_wire_pins(&module, host.wired);
}

static __u8 reversed(__u8 byte)
{
	__u8 mirror = 0;
	int i;

	for (i = 0; i < 8; i++)
		mirror = mirror << 1 | (byte >> i & 1);
	return mirror;
}

static void transmit(__u8 byte, bool rs, bool hasty)
{
	__u64 start = hasty ? emu_now(&module) : emu_settle(&module);

	if (!hasty)
		start += emu_settings(&module)->recovery_ns;
	if (emu_link_of(&module) == EMU_SPI)
		emu_spi(&module, host.lsb ? reversed(byte) : byte, host.mode, host.hz, start,
			start + 8 * SECOND / host.hz);
	else if (emu_link_of(&module) == EMU_UART)
		emu_uart(&module, byte, host.baud, host.parity, start,
			 start + 10 * SECOND / host.baud);
	else
		emu_feed(&module, byte, rs, start,
			 start + (emu_link_of(&module) == EMU_I2C ? I2C_BYTE_NS : 0));
}

static void check_busy(const char *word, __u64 us)
{
	__u64 left = emu_idle(&module) ? 0 : emu_next_event(&module) - emu_now(&module);

	if (left != us * US)
		fail_msg("%s: busy for %llu ns", word, left);
}

static void send(const char *word)
{
	bool hasty = *word == '^';
	bool rs = strncmp(word + hasty, "c:", 2);
	const char *digits = word + hasty + (rs ? 0 : 2);
	const char *times = strchr(word, '*'), *busy = strchr(word, '/');
	int count = times ? atoi(times + 1) : 1;
	char *end;
	__u8 byte = strtoul(digits, &end, 16);

	if (end != digits + 2 || !strchr("*/", *end))
		fail_msg("no such word: %s", word);
	while (count--) {
		if (!rs && emu_link_of(&module) != EMU_PARALLEL)
			transmit(0x0f, true, hasty);
		transmit(byte, rs, hasty);
		if (busy)
			check_busy(word, atoi(busy + 1));
	}
}

static void drive(const char *name, const char *value)
{
	static const char * const pins[] = { "d", "e", "rs", "rw", "res", "vcc", NULL };
	unsigned int i, first, mask;

	for (i = 0; strcmp(name, pins[i]); i++)
		if (!pins[i + 1])
			fail_msg("no such pin: %s", name);
	first = i ? EMU_PIN_ENABLE + i - 1 : EMU_PIN_D0;
	mask = i ? 1 << first : 0xff;
	if (mask & ~host.wired) {
		host.wired |= mask;
		emu_wire_pins(&module, host.wired);
	}
	host.driven = *value == 'z' ? host.driven & ~mask : host.driven | mask;
	host.levels = (host.levels & ~mask) | strtoul(value, NULL, 16) << first;
}

static void set_host(char *list)
{
	char *value;

	while ((value = strsep(&list, ","))) {
		const char *name = strsep(&value, "=");

		if (!strcmp(name, "ss"))
			emu_spi_deselect(&module);
		else if (!strcmp(name, "mode"))
			host.mode = atoi(value);
		else if (!strcmp(name, "lsb"))
			host.lsb = atoi(value);
		else if (!strcmp(name, "hz"))
			host.hz = atoi(value);
		else if (!strcmp(name, "baud"))
			host.baud = atoi(value);
		else if (!strcmp(name, "parity"))
			host.parity = atoi(value);
		else
			drive(name, value);
	}
	emu_set_pins(&module, host.levels, host.driven, emu_now(&module));
}

static void check_reply(const char *word)
{
	int reply;

	emu_settle(&module);
	reply = emu_reply(&module);
	if (reply != (word[1] == '-' ? -1 : strtol(word + 1, NULL, 16)))
		fail_msg("%s: the reply is %x", word, reply);
}

static void check_event(const char *word)
{
	const struct emu_event *last = NULL;
	char seen[32 + 2 * EMU_EVENT_DATA];
	unsigned int i;
	int len;

	for (i = 0; emu_event_at(&module, i); i++)
		last = emu_event_at(&module, i);
	assert_non_null(last);
	len = sprintf(seen, "#%s", last->name);
	for (i = 0; strchr(word, ':') && i < last->len; i++)
		len += sprintf(seen + len, "%s%02x", i ? "" : ":", last->data[i]);
	assert_string_equal(seen, word);
}

static void claim_faults(char *word)
{
	const char *kind = strsep(&word, "*");
	int count = word ? atoi(word) : 1;

	while (count--) {
		const struct emu_fault *fault = emu_fault_at(&module, host.claimed_faults++);

		assert_string_equal(fault ? emu_fault_name(fault->kind) : "no fault", kind);
	}
}

static void play_word(char *word)
{
	switch (*word) {
	case '+':
		emu_advance(&module, emu_now(&module) + atoi(word + 1) * US);
		break;
	case '.':
		emu_settle(&module);
		break;
	case '[':
		if (emu_control(&module, word + 1))
			fail_msg("refused: %s", word + 1);
		break;
	case '%':
		set_host(word + 1);
		break;
	case '?':
		bench_check_figure(word + 1);
		break;
	case '<':
		check_reply(word);
		break;
	case '#':
		check_event(word);
		break;
	case '!':
		claim_faults(word + 1);
		break;
	case '@':
		assert_int_equal(sscanf(word, "@%d,%d", &host.left, &host.top), 2);
		break;
	default:
		send(word);
	}
}

void bench_play(const char *line)
{
	char copy[128], *rest = copy;

	assert_in_range(snprintf(copy, sizeof(copy), "%s", line), 1, sizeof(copy) - 1);
	while (rest) {
		char *word = strsep(&rest, *rest == '[' ? "]" : " ");

		if (*word)
			play_word(word);
	}
}

/* Returns the number of rows. */
static int check_picture(const char * const *row)
{
	int rows = 0, x, y;

	while (row[rows] && *row[rows] == '|')
		rows++;
	assert_true(host.top + rows <= emu_model_of(&module)->height);
	for (y = 0; y < rows; y++)
		assert_true(host.left + (int)strlen(row[y] + 1) <= emu_model_of(&module)->width);

	emu_settle(&module);
	for (y = 0; y < emu_model_of(&module)->height; y++) {
		int line = y - host.top;
		const char *dots = line >= 0 && line < rows ? row[line] + 1 : "";

		for (x = 0; x < emu_model_of(&module)->width; x++) {
			size_t at = x - host.left;
			bool lit = at < strlen(dots) && dots[at] == '#';

			if (emu_dot(&module, x, y) != lit)
				fail_msg("dot %d,%d is %s", x, y, lit ? "dark" : "lit");
		}
	}
	return rows;
}

static void play_scene(void **state)
{
	const struct scene *scene = *state;
	const char * const *line = scene->line;
	const struct emu_fault *fault;

	bench_start(scene->model, scene->link);
	while (*line) {
		if (**line == '|')
			line += check_picture(line);
		else
			bench_play(*line++);
	}
	emu_settle(&module);
	fault = emu_fault_at(&module, host.claimed_faults);
	if (fault)
		fail_msg("%s fault: %s (byte %02x)", emu_fault_name(fault->kind), fault->cause,
			 fault->byte);
}

int bench_run(const char *group, const struct scene *scenes)
{
	struct CMUnitTest *tests;
	size_t count = 0, i;
	int failed;

	while (scenes[count].name)
		count++;
	tests = calloc(count, sizeof(*tests));
	if (!tests)
		return 1;
	for (i = 0; i < count; i++) {
		tests[i].name = scenes[i].name;
		tests[i].test_func = play_scene;
		tests[i].initial_state = (void *)&scenes[i];
	}
	failed = _cmocka_run_group_tests(group, tests, count, NULL, NULL);
	free(tests);
	return failed != 0;
}
