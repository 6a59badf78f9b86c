// SPDX-License-Identifier: GPL-2.0-only
/* The command set of the GU84x16D-K610A1. */

#include "vfd_protocol.h"

#define GU84_WRITE_MODE		0x18
#define GU84_SCREEN		0x1a
#define GU84_LUMINANCE		0x1c
#define GU84_FONT_5X7		0x1d
#define GU84_RESET		0x1f

#define GU84_MODE_OVERWRITE	0x00

#define GU84_BYTE_US		10
#define GU84_SCREEN_US		50
#define GU84_LUMINANCE_US	50
#define GU84_RESET_US		150
#define GU84_AREA_US		300

static bool gu84_filler(struct vfd_encoder *enc, unsigned int index)
{
	/* An early filler may be the last corner of an area. */
	vfd_put(enc, GU84_FONT_5X7, index < VFD_AREA_COMMAND_BYTES ? GU84_AREA_US : GU84_SCREEN_US);

	return index < vfd_screen_bytes(enc->model);
}

static void gu84_reset(struct vfd_encoder *enc)
{
	vfd_put(enc, GU84_RESET, GU84_RESET_US);
}

static void gu84_setup(struct vfd_encoder *enc)
{
	vfd_put(enc, GU84_WRITE_MODE, GU84_BYTE_US);
	vfd_put(enc, GU84_MODE_OVERWRITE, GU84_BYTE_US);
}

/* There is no command for the supply, so off is luminance 0. */
static void gu84_light(struct vfd_encoder *enc, unsigned int luminance, bool power)
{
	vfd_put(enc, GU84_LUMINANCE, GU84_LUMINANCE_US);
	vfd_put(enc, power ? luminance : 0, GU84_LUMINANCE_US);
}

static void gu84_screen(struct vfd_encoder *enc, const struct vfd_bitmap *picture)
{
	unsigned int width = enc->model->width;
	unsigned int run = enc->dialect.column_order ? 1 : width;
	unsigned int x, y;

	vfd_put(enc, GU84_SCREEN, GU84_SCREEN_US);
	for (x = 0; x < width; x += run)
		for (y = 0; y < enc->model->height; y += VFD_STRIP)
			vfd_put_strip(enc, picture, x, y, run, GU84_SCREEN_US);
}

static void gu84_draw(struct vfd_encoder *enc, const struct vfd_op *op,
		      const struct vfd_bitmap *picture)
{
	gu84_screen(enc, picture);
}

const struct vfd_protocol vfd_protocol_gu84 = {
	.filler = gu84_filler,
	.reset = gu84_reset,
	.setup = gu84_setup,
	.light = gu84_light,
	.draw = gu84_draw,
};
