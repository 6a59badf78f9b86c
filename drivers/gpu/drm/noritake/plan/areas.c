// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds rectangles to fill, clear or invert, and outlines.
 *
 * An area is safe if it spoils no dot that is right, so no dot ever changes
 * twice. That still lets a clear run over dark dots that are to be lit later.
 */

#include <linux/kernel.h>

#include "planner.h"

/* As bytes, these would cost several times an area on every module. */
#define VFD_OBVIOUS_DOTS	256

/* The dots of column @x that an operation of this @kind would set right if they were wrong. */
static u64 suited(const struct vfd_planner *planner, enum vfd_op_kind kind, unsigned int x)
{
	u64 lit = planner->wanted->column[x];

	if (kind == VFD_OP_INVERT)
		return ~0ULL;

	return kind == VFD_OP_FILL || kind == VFD_OP_OUTLINE ? lit : ~lit;
}

/* Those that are. */
static u64 mendable(const struct vfd_planner *planner, enum vfd_op_kind kind, unsigned int x)
{
	return planner->wrong[x] & suited(planner, kind, x);
}

/* The dots that it would not spoil. */
static u64 allowed(const struct vfd_planner *planner, enum vfd_op_kind kind, unsigned int x)
{
	return planner->wrong[x] | (kind == VFD_OP_INVERT ? 0 : suited(planner, kind, x));
}

u64 vfd_area_mends(const struct vfd_planner *planner, const struct vfd_op *op, unsigned int x)
{
	return mendable(planner, op->kind, x) & vfd_op_dots(op, x);
}

bool vfd_area_is_safe(const struct vfd_planner *planner, const struct vfd_op *op)
{
	unsigned int x;

	for (x = op->x; x < op->x + op->width; x++)
		if (vfd_op_dots(op, x) & ~allowed(planner, op->kind, x))
			return false;

	return true;
}

/* The run of ones in @bits that has the single bit @seed, or 0. */
static u64 run_around(u64 bits, u64 seed)
{
	u64 gaps_above = ~bits & (seed - 1);

	if (!(bits & seed))
		return 0;
	if (gaps_above)
		bits &= ~0ULL << fls64(gaps_above);

	return bits & ~(bits + (bits & -bits));
}

/* Makes a fill or a clear as large as is safe: the dots that it mends on the side are free. */
void vfd_widen_area(struct vfd_planner *planner, struct vfd_op *op)
{
	u64 rows = vfd_rows(op->y, op->height), room = vfd_rows(0, planner->costs.height);
	unsigned int x, left = op->x, right = op->x + op->width - 1;
	struct vfd_op wide;

	if (op->kind != VFD_OP_FILL && op->kind != VFD_OP_CLEAR)
		return;

	while (left > planner->left && !(rows & ~allowed(planner, op->kind, left - 1)))
		left--;
	while (right < planner->right && !(rows & ~allowed(planner, op->kind, right + 1)))
		right++;
	for (x = left; x <= right; x++)
		room &= allowed(planner, op->kind, x);
	rows = run_around(room, rows & -rows);
	planner->work += 100 + 25 * (right - left);

	wide = (struct vfd_op){ op->kind, left, __ffs64(rows), right - left + 1, hweight64(rows) };
	if (vfd_fit(planner, &wide))
		*op = wide;
}

/* Most columns have none, and the kernel counts bits in software. */
static unsigned int count_dots(u64 dots)
{
	return dots ? hweight64(dots) : 0;
}

static unsigned int bytes_to_cover(u64 dots)
{
	unsigned int bytes;

	for (bytes = 0; dots; bytes++)
		dots &= ~(0xffULL << __ffs64(dots));

	return bytes;
}

/* An optimistic guess of what an area saves, which spares most areas a real pricing. */
static void propose_area(struct vfd_planner *planner, enum vfd_op_kind kind, unsigned int left,
			 unsigned int right, u64 rows)
{
	struct vfd_op op = { kind, left, __ffs64(rows), right - left + 1, fls64(rows) };
	const struct vfd_costs *costs = &planner->costs;
	u32 by_dots = 0, by_bytes = VFD_COST_NEVER;
	unsigned int x, bytes = 0;
	u64 lit = 0, dark = 0;

	op.height -= op.y;
	for (x = left; x <= right; x++) {
		u64 wrong = planner->wrong[x], mended = vfd_area_mends(planner, &op, x);

		lit |= planner->wanted->column[x];
		dark |= ~planner->wanted->column[x];
		if (!mended)
			continue;

		planner->seeds[x] &= ~mended;
		by_dots += hweight64(mended) * costs->op[VFD_OP_SET_DOT];
		if (costs->byte)
			bytes += bytes_to_cover(wrong) - bytes_to_cover(wrong & ~mended);
	}
	vfd_pause(planner, 40 + op.width * (costs->byte ? 50 + costs->height : 50));

	/* An invert, unlike these two, would keep an error alive. */
	rows = vfd_rows(op.y, op.height);
	if (kind == VFD_OP_INVERT && !(lit & rows && dark & rows))
		op.kind = lit & rows ? VFD_OP_FILL : VFD_OP_CLEAR;

	if (costs->byte)
		by_bytes = bytes * costs->byte +
			   min(bytes, DIV_ROUND_UP(op.height, 8U)) * costs->op[VFD_OP_VERTICAL];
	if (min(by_dots, by_bytes) > costs->op[kind] && vfd_fit(planner, &op))
		vfd_propose(planner, &op, costs->op[kind],
			    min(by_dots, by_bytes) - costs->op[kind]);
}

/*
 * Grows a rectangle to the right from @seed, narrowing it where it must, and
 * proposes the shape that mends the most dots.
 */
static void grow_area(struct vfd_planner *planner, enum vfd_op_kind kind, unsigned int left,
		      u64 seed)
{
	unsigned int x, i, dots = 0, most = 0, right = left;
	u64 rows = run_around(allowed(planner, kind, left), seed), best = rows, all = 0;

	for (x = left; x <= planner->right; x++) {
		u64 lost = rows & ~allowed(planner, kind, x);

		if (lost & seed)
			break;
		if (lost) {
			rows = run_around(rows & ~lost, seed);
			for (i = left, dots = 0; i < x; i++)
				dots += count_dots(mendable(planner, kind, i) & rows);
			planner->work += 30 * (x - left + 1);
		}

		dots += count_dots(mendable(planner, kind, x) & rows);
		if (dots > most) {
			most = dots;
			best = rows;
			right = x;
		}
	}
	vfd_pause(planner, 80 + 50 * (x - left));

	for (x = left; x <= right; x++)
		all |= mendable(planner, kind, x) & best;
	if (most * planner->costs.op[VFD_OP_SET_DOT] > planner->costs.op[kind])
		propose_area(planner, kind, left, right, all);
	else
		planner->seeds[left] &= ~all;
}

/* Takes the run at @seed for the left side of a box, and looks for the right one. */
static void grow_outline(struct vfd_planner *planner, enum vfd_op_kind kind, unsigned int left,
			 u64 seed)
{
	u64 lit = planner->wanted->column[left];
	u64 side = run_around(kind == VFD_OP_OUTLINE ? lit : mendable(planner, kind, left), seed);
	u64 ends = side & ~(side << 1 & side >> 1);
	unsigned int x, right = left;

	if (hweight64(side) < 4 || planner->costs.op[kind] == VFD_COST_NEVER)
		return;

	for (x = left + 1; x <= planner->right && !(ends & ~allowed(planner, kind, x)); x++) {
		u64 dots = mendable(planner, kind, x);

		if (!(dots & ends))
			break;
		if (dots & side & ~ends && !(side & ~allowed(planner, kind, x)))
			right = x;
	}
	planner->work += 40 * (x - left);

	if (right > left + 2)
		propose_area(planner, kind, left, right, side);
}

static void find_kind(struct vfd_planner *planner, enum vfd_op_kind kind, u32 until)
{
	u64 *seeds = planner->seeds;
	unsigned int x;

	for (x = planner->left; x <= planner->right; x++)
		seeds[x] = mendable(planner, kind, x);
	planner->work += 20 * (planner->right - planner->left);

	for (x = planner->left; x <= planner->right && planner->work < until; x++) {
		while (seeds[x]) {
			u64 seed = seeds[x] & -seeds[x];

			if (kind != VFD_OP_INVERT)
				grow_outline(planner, kind == VFD_OP_FILL ? VFD_OP_OUTLINE :
						      VFD_OP_CLEAR_OUTLINE, x, seed);
			grow_area(planner, kind, x, seed);
		}
	}
}

static bool is_mostly_lit(const struct vfd_planner *planner)
{
	unsigned int x, lit = 0, dots = 0;

	for (x = planner->left; x <= planner->right; x += 5, dots += planner->costs.height)
		lit += hweight64(planner->wanted->column[x]);

	return 2 * lit > dots;
}

/* Proposes areas, with part of the budget that is left. The background's colour gets most. */
void vfd_find_areas(struct vfd_planner *planner)
{
	u32 share = (planner->budget - min(planner->work, planner->budget)) / 12;
	u32 until = planner->work + 6 * share;
	bool lit = is_mostly_lit(planner);

	find_kind(planner, lit ? VFD_OP_FILL : VFD_OP_CLEAR, until);
	find_kind(planner, lit ? VFD_OP_CLEAR : VFD_OP_FILL, min(until, planner->work) + share);
	find_kind(planner, VFD_OP_INVERT, min(until + share, planner->work) + share);
}

/* The columns from @left on that have all of @rows changed, if both colours are among them. */
static unsigned int mixed_width(const struct vfd_planner *planner, unsigned int left, u64 rows)
{
	u64 lit = 0, dark = 0;
	unsigned int x;

	for (x = left; x <= planner->right && !(rows & ~planner->wrong[x]); x++) {
		lit |= planner->wanted->column[x];
		dark |= ~planner->wanted->column[x];
	}

	return lit & rows && dark & rows ? x - left : 0;
}

/*
 * Takes large blocks that only an invert can do, such as a menu's bar, out of
 * the changed dots. The search would find them too, but in more time than they
 * take to send.
 */
void vfd_take_inverts(struct vfd_planner *planner)
{
	u64 *changed = planner->wrong, tall, rows, refused = 0;
	unsigned int x, i;

	for (x = planner->left; x + VFD_STRIP <= planner->right; x++) {
		/* The top dots of runs that are a strip high, here and a strip further on. */
		tall = changed[x] & changed[x + VFD_STRIP];
		for (i = 1; i < VFD_STRIP; i *= 2)
			tall &= tall >> i;

		/* What was one colour from the last column on is so from this one too. */
		refused &= tall;
		for (tall &= ~refused; tall; tall &= ~rows) {
			struct vfd_op op = { VFD_OP_INVERT, x };

			rows = run_around(changed[x] & changed[x + VFD_STRIP], tall & -tall);
			op.y = __ffs64(rows);
			op.height = hweight64(rows);
			op.width = mixed_width(planner, x, rows);
			if (op.width * op.height < VFD_OBVIOUS_DOTS || !vfd_fit(planner, &op)) {
				refused |= rows;
				continue;
			}

			for (i = 0; i < op.width; i++)
				changed[op.x + i] &= ~vfd_rows(op.y, op.height);
			vfd_plan_add(&planner->areas, &op, planner->costs.op[VFD_OP_INVERT]);
		}
	}
}
