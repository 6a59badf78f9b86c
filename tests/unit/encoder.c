// SPDX-License-Identifier: GPL-2.0-only
/* The one place where tests set up the driver's structures and call it as its worker does. */

#include "cases.h"
#include "encoder.h"
#include "models/models.h"
#include "notation.h"

#define MAX_BURST	256

static const struct {
	const char *part;
	struct vfd_dialect dialect;
} panels[] = {
	[GU84] = { "GU84x16D-K610A1" },
	[GU84_COLUMNS] = { "GU84x16D-K610A1", { .column_order = true } },
	[GW64] = { "GW64x16C-K610A" },
	[GU126] = { "GU126x64D-K610A4" },
	[GU126_STRIPS] = { "GU126x64D-K610A4", { .strip_writes = true } },
	[GU144] = { "GU144x16D-K610A8" },
	[GU144_STRIPS] = { "GU144x16D-K610A8", { .strip_writes = true } },
	[GU280] = { "GU280X16G-7806A" },
	[GU280_PARALLEL] = { "GU280X16G-7806A", { .rs_line = true } },
};

const struct vfd_model *panel_model(enum panel panel)
{
	return vfd_model_find(panels[panel].part);
}

struct vfd_planner *panel_planner(enum panel panel, const struct vfd_timing *timing)
{
	struct vfd_encoder enc;

	encoder_init(&enc, panel);

	return keep(vfd_planner_create(&enc, timing));
}

struct vfd_timing panel_timing(enum panel panel, u32 byte_ns, u32 lead_ns)
{
	const struct vfd_model *model = panel_model(panel);

	return (struct vfd_timing){
		.byte_ns = byte_ns,
		.lead_ns = lead_ns,
		.scan_ns = model->firmware->scan_us * 1000,
		.depth = max(model->firmware->buffer, 1U),
		.max_burst = MAX_BURST,
	};
}

void encoder_init(struct vfd_encoder *enc, enum panel panel)
{
	assert_false(vfd_encoder_init(enc, panel_model(panel), &panels[panel].dialect));
	keep(enc->stream.bytes);
}

void long_encoder_init(struct vfd_encoder *enc, enum panel panel)
{
	encoder_init(enc, panel);
	enc->stream = long_stream();
}

void encode_filler(struct vfd_encoder *enc)
{
	unsigned int index = 0;

	while (enc->protocol->filler(enc, index++))
		assert_true(index < LONG_STREAM);
}

void encode_screen(struct vfd_encoder *enc, const struct vfd_bitmap *picture)
{
	struct vfd_op op;
	struct vfd_planner planner = { .costs.width = enc->model->width, .best.ops = &op };

	enc->protocol->draw(enc, vfd_plan_rows(&planner, 0, enc->model->height)->ops, picture);
	if (enc->protocol->show)
		enc->protocol->show(enc);
}

unsigned int next_burst(const struct vfd_pacer *pacer, const struct vfd_byte *bytes,
			unsigned int count, u64 *now)
{
	unsigned int burst;

	*now = max(*now, vfd_pacer_room_at(pacer, count));
	burst = vfd_pacer_burst(pacer, bytes, count, *now);
	/* With an empty burst the link would spin. */
	assert_true(burst >= 1 && burst <= count);

	return burst;
}
