// SPDX-License-Identifier: GPL-2.0-only
/*
 * Covers dots on a module whose only operation is a rectangle of whole bands.
 *
 * The changes fall into clusters, between which lie more idle columns than a header has
 * bytes. A cluster is cut into slabs of bands. A slab is a row of writes, each of any
 * bands within it. One dynamic programme finds the cheapest row, and another the cheapest
 * cut. One box, a span in each band and runs in each band are all among the choices.
 */

#include <linux/kernel.h>

#include "planner.h"

#define MAX_BANDS	(VFD_MAX_HEIGHT / VFD_STRIP)

/**
 * struct vfd_cluster - some neighbouring &vfd_planner.stretches
 * @planner: the planner
 * @first: the first, which has changes
 * @end: the one behind the last, which has too
 * @bands: all those that change
 */
struct vfd_cluster {
	struct vfd_planner *planner;
	unsigned int first;
	unsigned int end;
	u8 bands;
};

/**
 * struct vfd_shape - the writes of one set of bands that reach the stretch at hand
 * @cost: of the cheapest way from there to the right that starts with such a write
 * @end: the stretch behind that write
 */
struct vfd_shape {
	u32 cost;
	unsigned int end;
};

static u8 band_bits(unsigned int top, unsigned int end)
{
	return BIT(end) - BIT(top);
}

static u8 changed_bands(u64 dots)
{
	unsigned int band;
	u8 bands = 0;

	for (band = 0; dots; band++, dots >>= VFD_STRIP)
		bands |= !!(u8)dots << band;

	return bands;
}

static unsigned int find_stretches(struct vfd_planner *planner)
{
	struct vfd_stretch *stretches = planner->stretches;
	unsigned int x, count = 0;

	for (x = planner->left; x <= planner->right; x++) {
		u8 bands = changed_bands(planner->wrong[x]);

		if (!count || bands != stretches[count - 1].bands)
			stretches[count++] = (struct vfd_stretch){ .x = x, .bands = bands };
		stretches[count - 1].width++;
	}
	planner->work += 40 * (planner->right - planner->left);

	return count;
}

/* Prices the slab from band @top up to @end, and leaves its writes in the stretches. */
static u32 price_slab(const struct vfd_cluster *cluster, unsigned int top, unsigned int end)
{
	const struct vfd_costs *costs = &cluster->planner->costs;
	struct vfd_shape shapes[MAX_BANDS][MAX_BANDS + 1];
	unsigned int at, from, to, bands = end - top, tried = 0;
	u32 rest = 0;

	/* A shape counts from the last stretch that it cannot cover, so each starts as dear. */
	for (from = 0; from < bands; from++)
		for (to = from + 1; to <= bands; to++)
			shapes[from][to].cost = VFD_COST_NEVER;

	for (at = cluster->end; at-- > cluster->first; ) {
		struct vfd_stretch *stretch = &cluster->planner->stretches[at];
		u8 changed = (stretch->bands & band_bits(top, end)) >> top;
		u32 fresh = rest + costs->op[VFD_OP_VERTICAL];
		u32 bytes = stretch->width * costs->byte;

		rest = changed ? VFD_COST_NEVER : rest;
		stretch->height = 0;
		for (from = 0; from < bands; from++) {
			for (to = from + 1; to <= bands; to++, tried++) {
				struct vfd_shape *shape = &shapes[from][to];

				if (changed & ~band_bits(from, to)) {
					shape->cost = VFD_COST_NEVER;
					continue;
				}
				if (fresh < shape->cost)
					*shape = (struct vfd_shape){ fresh, at + 1 };
				shape->cost += (to - from) * bytes;
				if (shape->cost < rest) {
					rest = shape->cost;
					stretch->top = top + from;
					stretch->height = to - from;
					stretch->end = shape->end;
				}
			}
		}
	}
	vfd_pause(cluster->planner, 50 + 16 * tried);

	return rest;
}

static void lay_slab(const struct vfd_cluster *cluster, unsigned int top, unsigned int end)
{
	struct vfd_planner *planner = cluster->planner;
	unsigned int at = cluster->first;

	price_slab(cluster, top, end);
	while (at < cluster->end) {
		const struct vfd_stretch *first = &planner->stretches[at], *last;
		struct vfd_op op = { VFD_OP_VERTICAL, first->x, first->top * VFD_STRIP };

		if (!first->height) {
			at++;
			continue;
		}

		at = first->end;
		last = &planner->stretches[at - 1];
		op.width = last->x + last->width - first->x;
		op.height = first->height * VFD_STRIP;
		vfd_plan_add(&planner->strips, &op, vfd_tall_cost(&planner->costs, &op));
	}
}

static void cover_cluster(const struct vfd_cluster *cluster)
{
	/* From each band down: what the cheapest cut costs, and where its first slab ends. */
	u32 costs[MAX_BANDS + 1] = { };
	unsigned int ends[MAX_BANDS], top, end;

	for (top = MAX_BANDS; top--; ) {
		bool changes = cluster->bands & BIT(top);

		costs[top] = changes ? VFD_COST_NEVER : costs[top + 1];
		ends[top] = top + 1;
		for (end = top + 1; changes && end <= MAX_BANDS; end++) {
			u32 cost;

			if (!(cluster->bands & BIT(end - 1)))
				continue;

			cost = price_slab(cluster, top, end) + costs[end];
			if (cost < costs[top]) {
				costs[top] = cost;
				ends[top] = end;
			}
		}
	}

	for (top = 0; top < MAX_BANDS; top = ends[top])
		if (cluster->bands & BIT(top))
			lay_slab(cluster, top, ends[top]);
}

/* Makes &vfd_planner.strips a cover of &vfd_planner.wrong, which has dots at both ends. */
void vfd_cover_grid(struct vfd_planner *planner)
{
	struct vfd_cluster cluster = { planner };
	unsigned int count = find_stretches(planner);

	vfd_plan_clear(&planner->strips);
	for (; cluster.end < count; cluster.end++) {
		const struct vfd_stretch *stretch = &planner->stretches[cluster.end];

		cluster.bands |= stretch->bands;
		if (!stretch->bands && stretch->width >= planner->costs.gap) {
			cover_cluster(&cluster);
			cluster.first = cluster.end + 1;
			cluster.bands = 0;
		}
	}
	cover_cluster(&cluster);
}
