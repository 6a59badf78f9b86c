/* SPDX-License-Identifier: GPL-2.0-only */
/* What the course's files share. Each uses only those above it. */

#ifndef VFD_COURSE_PARTS_H
#define VFD_COURSE_PARTS_H

#include "course.h"
#include "pieces.h"

/* For &vfd_course.credit: enough to plan afresh for each frame of a short burst. */
#define VFD_CREDIT_MOST		12000000

/* The least for &vfd_course.quantum. */
#define VFD_QUANTUM_US		2000U

/* Whether dots have waited for a third of a screen's time or more. */
static inline bool vfd_course_is_behind(const struct vfd_course *course)
{
	return course->mirror.count > VFD_DEBTS_PER_SCREEN / 3;
}

/* strokes.c */
bool vfd_course_is_wary(const struct vfd_course *course);
struct vfd_op vfd_course_piece(const struct vfd_course *course, const struct vfd_op *op);
u32 vfd_course_put(struct vfd_course *course, struct vfd_op op);
bool vfd_course_put_scroll(struct vfd_course *course);

/* replan.c */
void vfd_course_replan(struct vfd_course *course);

#endif
