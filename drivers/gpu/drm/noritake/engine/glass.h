/* SPDX-License-Identifier: GPL-2.0-only */
/* What the module shows, and the jobs that bring it in line with what is wanted. */

#ifndef VFD_GLASS_H
#define VFD_GLASS_H

#include "../plan/plan.h"
#include "wanted.h"
#include "wire.h"

/**
 * struct vfd_glass - what the module shows, once the plan is carried out
 * @wire: the way there
 * @wanted: what it should show
 * @planner: chooses the operations
 * @picture: the dots
 * @before: the dots before the plan
 * @next: the frame that was last taken
 * @known: false until a full-screen write has replaced whatever was there
 * @plan: the operations under way, or NULL
 * @next_op: the first of them that is not wholly sent yet
 * @next_piece: the first piece of it that is not
 * @dark: the power stays off, whatever is wanted
 * @luminance: as last sent
 * @power: as last sent
 * @frames: frames sent
 * @plan_ns: how long the last one took to plan
 */
struct vfd_glass {
	struct vfd_wire *wire;
	struct vfd_wanted *wanted;
	struct vfd_planner *planner;
	struct vfd_bitmap *picture;
	struct vfd_bitmap *before;
	struct vfd_frame next;
	bool known;
	const struct vfd_plan *plan;
	unsigned int next_op;
	unsigned int next_piece;
	bool dark;
	unsigned int luminance;
	bool power;
	unsigned long frames;
	unsigned long plan_ns;
};

int vfd_glass_init(struct vfd_glass *glass, struct vfd_wire *wire, struct vfd_wanted *wanted);
void vfd_glass_fini(struct vfd_glass *glass);
int vfd_glass_renew_planner(struct vfd_glass *glass);
void vfd_glass_forget(struct vfd_glass *glass);
bool vfd_glass_is_complete(const struct vfd_glass *glass);

int vfd_glass_send_light(struct vfd_glass *glass);
int vfd_glass_light_job(struct vfd_glass *glass);

bool vfd_glass_take_frame(struct vfd_glass *glass);
bool vfd_glass_would_change(const struct vfd_glass *glass);
void vfd_glass_plan_frame(struct vfd_glass *glass);
void vfd_glass_plan_rows(struct vfd_glass *glass, unsigned int y, unsigned int height);
int vfd_glass_frame_job(struct vfd_glass *glass);
int vfd_glass_draw_job(struct vfd_glass *glass);

#endif
