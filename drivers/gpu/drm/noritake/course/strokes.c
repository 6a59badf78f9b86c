// SPDX-License-Identifier: GPL-2.0-only
/* Puts one operation into the stream: how much of it, and what can still change after that. */

#include <linux/kernel.h>

#include "parts.h"

/* Instructions earned by the link's time: in a stream, planning takes under 2% of a slow CPU. */
#define VFD_CREDIT_PER_US	14

/* After a rest, more frames of a burst may still be on their way for this long. */
#define VFD_WARY_US		16000U

/* So long at most, each frame starts the work afresh. */
#define VFD_BURST_US		40000U

/* Whether a frame is likely to come soon. */
bool vfd_course_is_wary(const struct vfd_course *course)
{
	bool just_begun = course->phase == VFD_PHASE_BURST && course->spent < VFD_WARY_US;

	return !course->mirror.blind && (course->hurried || just_begun);
}

/* Whether @write goes as one header and then its bytes along the strip, as @picture has them. */
static bool is_plain(const struct vfd_course *course, const struct vfd_op *write,
		     const struct vfd_bitmap *picture)
{
	const struct vfd_detours *detours = course->costs->detours;
	struct vfd_encoder enc = *course->enc;

	/* Or a byte whose dot can be sent afterwards would pass. */
	enc.before = NULL;

	if (course->costs->banded)
		return enc.protocol->is_one_command(&enc, write, picture);

	return vfd_strips(write) == 1 &&
	       (write->kind == VFD_OP_HORIZONTAL || write->width <= course->costs->longest) &&
	       (!detours || detours->is_direct(&enc, write, picture));
}

struct vfd_op vfd_course_piece(const struct vfd_course *course, const struct vfd_op *op)
{
	const struct vfd_costs *costs = course->costs;
	const struct vfd_mirror *mirror = &course->mirror;
	unsigned int bytes, stake;
	struct vfd_op piece;

	if (!vfd_op_is_write(op) || !costs->byte)
		return *op;
	if (costs->banded)
		return vfd_banded_piece(costs, mirror, *op, !course->hurried && mirror->count == 1);

	bytes = vfd_piece_bytes(costs, course->enc, !mirror->blind);
	stake = (VFD_WARY_US + course->left / 8) / costs->byte + 1;
	piece = vfd_first_piece(costs, mirror, *op, bytes);
	/* The next frame may have no use for a long write, even amended. */
	if (vfd_course_is_wary(course) && course->plan->count > 1)
		vfd_end_at_gap(costs, mirror, &piece, 2 * stake);
	if (!costs->detours || mirror->blind || is_plain(course, &piece, mirror->target))
		return piece;

	/* A detour may take twice the bytes. It cannot be amended, so little is staked on it. */
	if (vfd_course_is_wary(course) || mirror->count > 1)
		bytes = min(bytes, stake);

	return bytes < costs->width ? vfd_first_piece(costs, mirror, *op, DIV_ROUND_UP(bytes, 2)) :
				      piece;
}

static void begin_stroke(struct vfd_course *course, const struct vfd_op *op)
{
	if (course->spent >= min(course->costs->full / 3, VFD_BURST_US))
		course->phase = VFD_PHASE_STREAM;

	/* The full-screen write is what users fall back on, so it trusts no cursor. */
	course->enc->stream.runs_on &= !course->mirror.blind;
	course->rewound = *course->enc;
	course->last = *op;
	vfd_mirror_apply(&course->mirror, op);
}

/* Returns its cost. */
static u32 end_stroke(struct vfd_course *course)
{
	u32 cost = vfd_encoder_cost(course->enc, course->rewound.stream.count);

	course->spent += cost;
	course->since_debt += cost;
	course->favours -= min(cost, course->favours);
	course->left -= min(cost, course->left);
	course->credit = min(course->credit + (s32)cost * VFD_CREDIT_PER_US, VFD_CREDIT_MOST);

	return cost;
}

/* Encodes @op, and returns its cost. */
u32 vfd_course_put(struct vfd_course *course, struct vfd_op op)
{
	if (course->costs->banded)
		op = vfd_whole_bands(op);

	begin_stroke(course, &op);
	vfd_mirror_draw(&course->mirror, course->enc, &op);
	course->plain = vfd_op_is_write(&op) && is_plain(course, &op, course->mirror.glass);

	return end_stroke(course);
}

/* Scrolls if that alone leads to the target, and is cheaper than the plan. */
bool vfd_course_put_scroll(struct vfd_course *course)
{
	const struct vfd_costs *costs = course->costs;
	struct vfd_op op = { VFD_OP_VERTICAL, 0, 0, 0, costs->height };
	struct vfd_mirror *mirror = &course->mirror;
	int columns;

	if (!(course->enc->dialect.forms & VFD_FORM_SCROLL))
		return false;

	/* It takes a write of the new columns, and about a header more. */
	columns = vfd_mirror_find_scroll(mirror);
	op.width = abs(columns);
	if (!columns || vfd_tall_cost(costs, &op) + costs->op[op.kind] >= course->plan->cost)
		return false;

	op.width = costs->width;
	begin_stroke(course, &op);
	course->enc->protocol->scroll(course->enc, columns, mirror->glass);
	vfd_bitmap_copy(mirror->before, mirror->glass);
	course->plain = false;
	end_stroke(course);

	return true;
}

/* Whether the stream ends in the plain bytes of a write, and may pause anywhere. */
static bool can_amend(const struct vfd_course *course)
{
	const struct vfd_costs *costs = course->costs;

	return costs->byte && !course->enc->dialect.packet_mode && vfd_course_is_open(course) &&
	       course->plain;
}

/* How many more bytes of the stream to send before looking for a new frame. */
unsigned int vfd_course_portion(const struct vfd_course *course, unsigned int sent)
{
	unsigned int bytes, rest = course->enc->stream.count - sent;

	if (!can_amend(course))
		return rest;

	bytes = DIV_ROUND_UP(course->quantum, course->costs->byte);

	return rest < bytes + bytes / 2 ? rest : bytes;
}

static struct vfd_op byte_of(struct vfd_op strip, unsigned int i)
{
	if (strip.kind == VFD_OP_VERTICAL)
		return (struct vfd_op){ strip.kind, strip.x + i, strip.y, 1, strip.height };

	return (struct vfd_op){ strip.kind, strip.x, strip.y + i, strip.width, 1 };
}

/* Whether the last write would keep its shape with the target's dots from its column @first on. */
static bool stays_plain(struct vfd_course *course, unsigned int first)
{
	const struct vfd_op *write = &course->last;
	struct vfd_mirror *mirror = &course->mirror;
	unsigned int x = write->x + first;
	size_t size = (write->width - first) * sizeof(u64);
	bool plain;

	/* Between operations this picture equals the glass, so it can be borrowed. */
	memcpy(mirror->before->column + x, mirror->target->column + x, size);
	plain = is_plain(course, write, mirror->before);
	memcpy(mirror->before->column + x, mirror->glass->column + x, size);

	return plain;
}

/* A command that has begun cannot be called back. But its other bytes can show the new frame. */
void vfd_course_amend(struct vfd_course *course, unsigned int sent)
{
	const struct vfd_detours *detours = course->costs->detours;
	unsigned int length = vfd_strip_length(&course->last), i;
	struct vfd_encoder *enc = course->enc;
	unsigned int unsent = (enc->stream.count - sent) / vfd_strips(&course->last);

	i = length - min(length, unsent);
	if (course->costs->banded && !stays_plain(course, i))
		return;

	/* A byte that needs a detour stays as it was, so that the command keeps its shape. */
	for (; i < length; i++) {
		struct vfd_op byte = byte_of(course->last, i);

		if (!detours ||
		    (i && detours->can_carry(enc, vfd_strip_byte(course->mirror.target, &byte, 0))))
			vfd_mirror_apply(&course->mirror, &byte);
	}

	enc->stream = course->rewound.stream;
	enc->horizontal = course->rewound.horizontal;
	enc->sequel = course->rewound.sequel;
	vfd_mirror_draw(&course->mirror, enc, &course->last);
}

/* Between frames: encodes piece @index of the screen. Returns whether more follow. */
bool vfd_course_repaint(struct vfd_course *course, unsigned int index)
{
	const struct vfd_costs *costs = course->costs;
	struct vfd_encoder *enc = course->enc;
	struct vfd_op piece;
	bool more = vfd_screen_piece(costs, vfd_repaint_bytes(costs, enc), index, &piece);

	/* In a stream it may as well bring the newest frame. */
	if (!course->whole)
		vfd_mirror_apply(&course->mirror, &piece);
	enc->stream.runs_on = false;
	vfd_mirror_draw(&course->mirror, enc, &piece);
	if (enc->protocol->show)
		enc->protocol->show(enc);

	return more;
}
