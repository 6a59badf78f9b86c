// SPDX-License-Identifier: GPL-2.0-only
/* The driver's own bytes for a 7806A, and its firmware's figures. */

#include <linux/kernel.h>

#include "g7806.h"

/* Stepping around a run of 0FH, and mending a dot, take about as long as so many picture bytes. */
#define G7806_RUN_PRICE		8
#define G7806_DOT_PRICE		4

/* Three strobes of 3xH leave the parallel bus eight bits wide, whatever state it was in. */
#define G7806_WIDTH_STROBES	3

static const u8 g7806_letters[VFD_OP_KINDS] = {
	[VFD_OP_VERTICAL] = G7806_VERTICAL_ACROSS,
	[VFD_OP_HORIZONTAL] = G7806_HORIZONTAL_DOWN,
	[VFD_OP_FILL] = G7806_FILL,
	[VFD_OP_SET_DOT] = G7806_FILL,
	[VFD_OP_CLEAR] = G7806_ERASE,
	[VFD_OP_CLEAR_DOT] = G7806_ERASE,
	[VFD_OP_INVERT] = G7806_INVERT,
	[VFD_OP_OUTLINE] = G7806_OUTLINE,
	[VFD_OP_CLEAR_OUTLINE] = G7806_ERASE_OUTLINE,
};

static void g7806_rs_low(struct vfd_encoder *enc, u8 command, u32 prefix_us, u32 busy_us)
{
	struct vfd_byte byte = { .value = command, .busy_us = busy_us };

	if (enc->dialect.rs_line)
		byte.flags = VFD_BYTE_RS_LOW;
	else
		vfd_put(enc, G7806_RS_LOW, prefix_us);
	vfd_stream_put(&enc->stream, byte);
}

static void g7806_command(struct vfd_encoder *enc, u8 command, u32 busy_us)
{
	g7806_rs_low(enc, command, G7806_BYTE_US, busy_us);
}

/* For the bytes that go out before the cursor is known to be off. */
static void g7806_early_command(struct vfd_encoder *enc, u8 command, u32 busy_us)
{
	g7806_rs_low(enc, command, busy_us + G7806_CURSOR_US, busy_us + G7806_CURSOR_US);
}

static void g7806_strobe(struct vfd_encoder *enc, u8 command, u32 busy_us)
{
	vfd_stream_put(&enc->stream, (struct vfd_byte){
		.value = command,
		.flags = VFD_BYTE_RS_LOW | VFD_BYTE_ONE_STROBE,
		.busy_us = busy_us + G7806_CURSOR_US,
	});
}

/* The first strobe may complete a command of which half has come, at worst Home. */
static void g7806_set_width(struct vfd_encoder *enc)
{
	unsigned int i;

	for (i = 0; i < G7806_WIDTH_STROBES; i++)
		g7806_strobe(enc, G7806_SELECT_8_BITS, i ? G7806_PICTURE_US : G7806_HOME_US);
	if (enc->dialect.nibbles)
		g7806_strobe(enc, G7806_SELECT_4_BITS, G7806_PICTURE_US);
}

/* A screen with as many runs of 0FH as are stepped around, each by two areas and a new write. */
static unsigned int g7806_longest(const struct vfd_model *model)
{
	unsigned int headers = 1 + 3 * DIV_ROUND_UP(model->width, G7806_RUN_PRICE);

	return model->height / VFD_STRIP * (headers * G7806_HEADER_BYTES + model->width);
}

/* Any single byte would print a character on a module that is in step, so repeat a command. */
static bool g7806_filler(struct vfd_encoder *enc, unsigned int index)
{
	if (enc->dialect.rs_line)
		g7806_set_width(enc);
	else
		g7806_early_command(enc, G7806_ENTRY_INCREMENT, G7806_PICTURE_US);

	/* Each piece is at least two bytes. */
	return 2 * index < G7806_HEADER_BYTES + vfd_screen_bytes(enc->model);
}

/* There is no reset command, and only the character RAM outlives a repaint. */
static void g7806_reset(struct vfd_encoder *enc)
{
	g7806_early_command(enc, G7806_CLEAR, G7806_CLEAR_US);
}

static void g7806_setup(struct vfd_encoder *enc)
{
	if (enc->dialect.rs_line)
		g7806_set_width(enc);
	g7806_early_command(enc, G7806_ENTRY_INCREMENT, G7806_BYTE_US);
}

/* Any command of the character LCD ends graphics mode. */
static void g7806_release(struct vfd_encoder *enc)
{
	g7806_command(enc, G7806_HOME, G7806_HOME_US);
}

/* The module has four levels, counted from the brightest, and none of them is dark. */
static void g7806_light(struct vfd_encoder *enc, unsigned int luminance, bool power)
{
	g7806_early_command(enc, power && luminance ? G7806_DISPLAY_ON : G7806_DISPLAY_OFF,
			    G7806_DISPLAY_US);
	g7806_command(enc, enc->dialect.nibbles ? G7806_SELECT_4_BITS : G7806_SELECT_8_BITS,
		      G7806_BYTE_US);
	vfd_put(enc, enc->model->firmware->max_luminance - max(luminance, 1U), G7806_BYTE_US);
}

static void g7806_corner(struct vfd_encoder *enc, unsigned int x, unsigned int y)
{
	vfd_put(enc, x >> 8, G7806_BYTE_US);
	vfd_put(enc, x & 0xff, G7806_BYTE_US);
	vfd_put(enc, y, G7806_BYTE_US);
}

static void g7806_area(struct vfd_encoder *enc, const struct vfd_op *op)
{
	g7806_command(enc, G7806_AREA, G7806_BYTE_US);
	g7806_corner(enc, op->x, op->y);
	g7806_corner(enc, op->x + op->width - 1, op->y + op->height - 1);
	vfd_put(enc, g7806_letters[op->kind], vfd_op_is_write(op) ? G7806_BYTE_US : G7806_AREA_US);
}

/* The part of a write that starts at byte @start and @depth dots into the bytes. */
static struct vfd_op g7806_part(const struct vfd_op *op, unsigned int start, unsigned int length,
				unsigned int depth, unsigned int thickness)
{
	if (op->kind == VFD_OP_VERTICAL)
		return (struct vfd_op){ op->kind, op->x + start, op->y + depth, length, thickness };

	return (struct vfd_op){ op->kind, op->x + depth, op->y + start, thickness, length };
}

static bool g7806_is_prefix(const struct vfd_bitmap *picture, const struct vfd_op *strip,
			    unsigned int i)
{
	return i < vfd_strip_length(strip) && vfd_strip_byte(picture, strip, i) == G7806_RS_LOW;
}

/* For a lone 0FH: the bit of a dot that changes, and so can wait to be drawn by itself. Or 0. */
static u8 g7806_late_bit(const struct vfd_encoder *enc, const struct vfd_op *strip,
			 const struct vfd_bitmap *picture, unsigned int i)
{
	u8 changes;

	if (!enc->before || enc->dialect.rs_line || !g7806_is_prefix(picture, strip, i) ||
	    g7806_is_prefix(picture, strip, i - 1) || g7806_is_prefix(picture, strip, i + 1))
		return 0;

	changes = vfd_strip_byte(enc->before, strip, i) ^ G7806_RS_LOW;

	return changes & -changes;
}

/* The module ignores the bits beyond @strip. Sent as zeros, they keep a byte from being 0FH. */
static void g7806_plain_strip(struct vfd_encoder *enc, struct vfd_op strip,
			      const struct vfd_bitmap *picture)
{
	unsigned int i, first;

	g7806_area(enc, &strip);
	first = enc->stream.count;
	vfd_put_strip(enc, picture, &strip, G7806_PICTURE_US, G7806_PICTURE_US);

	for (i = 0; i < vfd_strip_length(&strip) && !enc->stream.overflow; i++) {
		u8 bit = g7806_late_bit(enc, &strip, picture, i);
		struct vfd_op dot;

		if (!bit)
			continue;

		enc->stream.bytes[first + i].value ^= bit;
		dot = g7806_part(&strip, i, 1, VFD_STRIP - fls64(bit), 1);
		dot.kind = bit & G7806_RS_LOW ? VFD_OP_SET_DOT : VFD_OP_CLEAR_DOT;
		g7806_area(enc, &dot);
	}
}

/* Bytes of 0FH are dark in their first half and lit in the second. */
static void g7806_half_lit(struct vfd_encoder *enc, const struct vfd_op *strip, unsigned int start,
			   unsigned int length)
{
	struct vfd_op dark = g7806_part(strip, start, length, 0, VFD_STRIP / 2);
	struct vfd_op lit = g7806_part(strip, start, length, VFD_STRIP / 2, VFD_STRIP / 2);

	dark.kind = VFD_OP_CLEAR;
	lit.kind = VFD_OP_FILL;
	g7806_area(enc, &dark);
	g7806_area(enc, &lit);
}

static bool g7806_needs_areas(const struct vfd_encoder *enc, const struct vfd_op *strip,
			      const struct vfd_bitmap *picture, unsigned int i)
{
	return g7806_is_prefix(picture, strip, i) && !g7806_late_bit(enc, strip, picture, i);
}

/* How many bytes from @start on all need areas, or all do not. */
static unsigned int g7806_run(const struct vfd_encoder *enc, const struct vfd_op *strip,
			      const struct vfd_bitmap *picture, unsigned int start, bool *areas)
{
	unsigned int end = start + 1;

	*areas = g7806_needs_areas(enc, strip, picture, start);
	while (end < vfd_strip_length(strip) &&
	       g7806_needs_areas(enc, strip, picture, end) == *areas)
		end++;

	return end - start;
}

/*
 * Nothing says how a picture byte of 0FH crosses a serial link, so none is sent.
 * Leave one of its dots for later, or draw such bytes with area commands, or,
 * where they are many, cut the strip into seven dots and one. No way changes a
 * dot that is already right.
 */
static void g7806_serial_strip(struct vfd_encoder *enc, const struct vfd_op *strip,
			       const struct vfd_bitmap *picture)
{
	unsigned int i, run, price = 0, length = vfd_strip_length(strip);
	bool areas;

	for (i = 0; i < length; i++)
		if (g7806_is_prefix(picture, strip, i) && !g7806_is_prefix(picture, strip, i - 1))
			price += g7806_late_bit(enc, strip, picture, i) ? G7806_DOT_PRICE :
									  G7806_RUN_PRICE;

	if (!price) {
		g7806_plain_strip(enc, *strip, picture);
	} else if (price > length) {
		g7806_plain_strip(enc, g7806_part(strip, 0, length, 0, VFD_STRIP - 1), picture);
		g7806_plain_strip(enc, g7806_part(strip, 0, length, VFD_STRIP - 1, 1), picture);
	} else {
		for (i = 0; i < length; i += run) {
			run = g7806_run(enc, strip, picture, i, &areas);
			if (areas)
				g7806_half_lit(enc, strip, i, run);
			else
				g7806_plain_strip(enc, g7806_part(strip, i, run, 0, VFD_STRIP),
						  picture);
		}
	}
}

/* One strip a command: sources disagree on the byte order of a thicker area. */
static void g7806_draw(struct vfd_encoder *enc, const struct vfd_op *op,
		       const struct vfd_bitmap *picture)
{
	unsigned int depth, thickness = vfd_strip_thickness(op);

	if (!vfd_op_is_write(op)) {
		g7806_area(enc, op);
		return;
	}

	for (depth = 0; depth < thickness; depth += VFD_STRIP) {
		struct vfd_op strip = g7806_part(op, 0, vfd_strip_length(op), depth,
						 min_t(unsigned int, thickness - depth, VFD_STRIP));

		if (enc->dialect.rs_line)
			g7806_plain_strip(enc, strip, picture);
		else
			g7806_serial_strip(enc, &strip, picture);
	}
}

static void g7806_port_direction(struct vfd_encoder *enc, u8 inputs)
{
	g7806_command(enc, G7806_PORT_CONFIGURE, G7806_BYTE_US);
	vfd_put(enc, G7806_PORT_AS_LINES | inputs, G7806_BYTE_US);
}

static void g7806_port_write(struct vfd_encoder *enc, u8 levels)
{
	g7806_command(enc, G7806_PORT_WRITE, G7806_BYTE_US);
	vfd_put(enc, levels & ~G7806_PORT_AS_LINES, G7806_BYTE_US);
}

static void g7806_port_ask(struct vfd_encoder *enc)
{
	g7806_command(enc, G7806_PORT_READ, G7806_BYTE_US);
}

static const struct vfd_port_ops g7806_port = {
	.lines = 7,
	.direction = g7806_port_direction,
	.write = g7806_port_write,
	.ask = g7806_port_ask,
};

static const struct vfd_protocol g7806_protocol = {
	.longest = g7806_longest,
	.filler = g7806_filler,
	.reset = g7806_reset,
	.setup = g7806_setup,
	.release = g7806_release,
	.light = g7806_light,
	.draw = g7806_draw,
	.awkward_byte = G7806_RS_LOW,
	.nop = {
		{ .value = G7806_RS_LOW, .busy_us = G7806_BYTE_US + G7806_CURSOR_US },
		{ .value = G7806_READ_CURSOR, .busy_us = G7806_BYTE_US + G7806_CURSOR_US },
	},
	.port = &g7806_port,
	.cursor_us = G7806_CURSOR_US,
	.commands = VFD_RAW_COMMANDS(&vfd_commands_7806),
};

const struct vfd_firmware vfd_7806a = {
	.protocol = &g7806_protocol,
	.features = VFD_HAS_BUSY_LINE | VFD_HAS_LCD_BUS,
	.max_luminance = 4,
	.reset_us = 3000,
	.bauds = { 9600, 19200, 38400 },
	.parities = 1,
};
