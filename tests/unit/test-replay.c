// SPDX-License-Identifier: GPL-2.0-only
/* The driver's bytes, at the pacer's times, into the emulator's firmware. */

#include <stdlib.h>

#include "../emulator/firmware/emu.h"
#include "cases.h"
#include "encoder.h"
#include "notation.h"

#define NS_PER_S	1000000000U

static const struct wiring {
	const char *name;
	enum panel panel;
	const char *settings;
	enum emu_link link;
	u32 hz;
} wirings[] = {
	{ "GU84 100 kHz", GU84, "", EMU_SPI, 100000 },
	{ "GU84 500 kHz", GU84, "", EMU_SPI, 500000 },
	{ "GU84 by columns 1 MHz", GU84_COLUMNS, "order=columns", EMU_SPI, 1000000 },
	{ "GW64 100 kHz", GW64, "", EMU_SPI, 100000 },
	{ "GW64 1 MHz", GW64, "", EMU_SPI, 1000000 },
	{ "GW64 19200 baud", GW64, "", EMU_UART, 19200 },
	{ "GU126 500 kHz", GU126, "", EMU_SPI, 500000 },
	{ "GU126 by strips 1 MHz", GU126_STRIPS, "firmware=2", EMU_SPI, 1000000 },
	{ "GU126 38400 baud", GU126, "baud=38400", EMU_UART, 38400 },
	{ "GU144 1 MHz", GU144, "buffer=0", EMU_SPI, 1000000 },
	{ "GU144 by strips 500 kHz", GU144_STRIPS, "buffer=0", EMU_SPI, 500000 },
	{ "GU280 500 kHz", GU280, "", EMU_SPI, 500000 },
	{ "GU280 with V and v swapped 1 MHz", GU280, "swap-v=1", EMU_SPI, 1000000 },
};

static const struct wiring *wiring;
static const struct vfd_model *model;
static struct vfd_encoder enc;
static struct vfd_pacer pacer;
static struct emu module;
static u64 now;

static void plug_in(const struct wiring *row)
{
	bool uart = row->link == EMU_UART;
	u32 byte_ns = (uart ? 10 : 8) * (NS_PER_S / row->hz);

	wiring = row;
	model = panel_model(row->panel);
	long_encoder_init(&enc, row->panel);
	pacer = (struct vfd_pacer){ panel_timing(row->panel, byte_ns, uart ? byte_ns : 0) };
	now = 0;
	srand(1);

	assert_false(emu_init(&module, emu_find_model(model->name), row->link, row->settings));
	assert_false(emu_control(&module, "text=fault"));
}

static void transfer(u8 value)
{
	unsigned int mode = vfd_model_has(model, VFD_HAS_FALLING_EDGE) ? 1 : 0;
	u64 start = now;

	now += pacer.timing.byte_ns;
	if (wiring->link == EMU_UART)
		emu_uart(&module, value, wiring->hz, EMU_PARITY_NONE, start, now);
	else
		emu_spi(&module, value, mode, wiring->hz, start, now);
}

/* Most bursts go at the first allowed instant, and a few late, as on a loaded host. */
static void send_stream(void)
{
	const struct vfd_byte *bytes = enc.stream.bytes;
	unsigned int i, burst, left;

	assert_false(enc.stream.overflow);
	for (left = enc.stream.count; left; left -= burst, bytes += burst) {
		burst = next_burst(&pacer, bytes, left, &now);
		if (rand() % 8 == 0)
			now += rand() % 300000;
		for (i = 0; i < burst; i++)
			transfer(bytes[i].value);
		vfd_pacer_sent(&pacer, bytes, burst, now);
	}
	vfd_stream_clear(&enc.stream);
}

/* Only for as long as the pacer allows, so a module that is still at work fails. */
static void wait_until_idle(void)
{
	now = max(now, vfd_pacer_idle_at(&pacer));
	emu_advance(&module, now);
	assert_true(emu_idle(&module));
	assert_false(emu_in_command(&module));
}

static void assert_no_faults(void)
{
	const struct emu_fault *fault = emu_fault_at(&module, 0);

	if (fault)
		fail_msg("%s at %llu ns: %s (byte %02x)", emu_fault_name(fault->kind), fault->time,
			 fault->cause, fault->byte);
	assert_int_equal(emu_counters(&module)->lost, 0);
	assert_int_equal(emu_counters(&module)->eeprom_writes, 0);
}

static void assert_shown(const struct vfd_bitmap *picture)
{
	unsigned int x, y;

	wait_until_idle();
	assert_no_faults();
	assert_int_equal(emu_unknown_dots(&module), 0);
	for (y = 0; y < model->height; y++)
		for (x = 0; x < model->width; x++)
			if (emu_dot(&module, x, y) != get_dot(picture, x, y))
				fail_msg("the dot at (%u, %u) is wrong", x, y);
}

static void initialise(void)
{
	model->firmware->protocol->reset(&enc);
	model->firmware->protocol->setup(&enc);
	model->firmware->protocol->light(&enc, model->firmware->max_luminance, true);
	send_stream();
}

static void draw(const struct vfd_bitmap *picture)
{
	encode_screen(&enc, picture);
	send_stream();
}

static struct vfd_bitmap *random_picture(void)
{
	struct vfd_bitmap *picture = new_picture(model->width);
	unsigned int x, y;

	for (y = 0; y < model->height; y++)
		for (x = 0; x < model->width; x++)
			if (rand() % 2)
				set_dot(picture, x, y);

	return picture;
}

static void pictures_arrive(void **state)
{
	static const char * const patterns[] = {
		"60", "0f", "1b", "fe", "ff", "00", "600f1bfeff", "0f00", "0f 00*8", "0f*3 ff*20",
	};
	struct vfd_bitmap *picture;
	unsigned int i;

	plug_in(*state);
	encode_filler(&enc);
	send_stream();
	initialise();

	for (i = 0; i < 2 * ARRAY_SIZE(patterns); i++) {
		if (i % 2)
			picture = random_picture();
		else
			picture = parse_picture(model, patterns[i / 2]);
		draw(picture);
		assert_shown(picture);
	}
}

static void light_and_filler_keep_the_picture(void **state)
{
	struct vfd_bitmap *picture;
	unsigned int level;

	plug_in(*state);
	initialise();
	picture = random_picture();
	draw(picture);

	for (level = 0; level <= model->firmware->max_luminance; level++) {
		model->firmware->protocol->light(&enc, level, false);
		send_stream();
		assert_shown(picture);
		assert_false(emu_lit(&module));

		encode_filler(&enc);
		model->firmware->protocol->setup(&enc);
		model->firmware->protocol->light(&enc, level, true);
		send_stream();
		assert_shown(picture);
		assert_int_equal(emu_lit(&module), level > 0);
		if (level)
			assert_int_equal(emu_luminance(&module), level);
	}
}

/* The host reboots after @cut bytes. Returns false if there are not that many. */
static bool recover_from_cut(const struct wiring *row, unsigned int cut)
{
	struct vfd_bitmap *picture;

	plug_in(row);
	initialise();
	picture = random_picture();
	model->firmware->protocol->setup(&enc);
	model->firmware->protocol->light(&enc, 1, true);
	encode_screen(&enc, picture);
	if (cut >= enc.stream.count)
		return false;

	enc.stream.count = cut;
	send_stream();
	now = max(now, vfd_pacer_idle_at(&pacer));

	encode_filler(&enc);
	send_stream();
	wait_until_idle();
	/* A filler may be a bad operand, but none may be lost or reach the EEPROM. */
	assert_int_equal(emu_counters(&module)->lost, 0);
	assert_int_equal(emu_counters(&module)->eeprom_writes, 0);
	emu_clear(&module);

	initialise();
	draw(picture);
	assert_shown(picture);

	return true;
}

/* Every cut through the controls and the first header, and a sample of the rest. */
static void filler_regains_step(void **state)
{
	unsigned int cut = 1;

	while (recover_from_cut(*state, cut))
		cut += cut < 24 ? 1 : 23;
	assert_true(cut > 128);
}

/* The cases above would mean nothing if this set-up could not lose a byte. */
static void slower_module_loses_bytes(void **state)
{
	struct vfd_bitmap *picture;

	plug_in(*state);
	assert_int_equal(emu_control(&module, "busy-percent=1000"), 0);
	initialise();
	picture = random_picture();
	draw(picture);
	assert_int_not_equal(emu_counters(&module)->lost, 0);
}

int main(void)
{
	int failed = run_table(pictures_arrive, wirings);

	failed |= run_table(light_and_filler_keep_the_picture, wirings);
	failed |= run_table(filler_regains_step, wirings);
	failed |= run_table(slower_module_loses_bytes, wirings);

	return failed;
}
