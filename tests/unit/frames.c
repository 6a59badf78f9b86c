// SPDX-License-Identifier: GPL-2.0-only
/* Seeded pictures and changes of the kinds that programs draw, and some that none would. */

#include <stdlib.h>

#include <linux/kernel.h>

#include "frames.h"
#include "notation.h"

enum step { FILL, CLEAR, INVERT, BOX, RUB_BOX, NOISE, SPECKS, CHECKS, BYTES, SHIFT, SCROLL, STEPS };

/* Small more often than large, and often at an edge. */
static void pick_span(unsigned int size, unsigned int *start, unsigned int *length)
{
	*length = rand() % 8 ? 1 + rand() % (1 + rand() % size) : size;
	*start = rand() % 4 ? rand() % (size - *length + 1) : rand() % 2 * (size - *length);
}

static bool new_dot(enum step step, const struct vfd_bitmap *old, const struct vfd_op *area,
		    unsigned int x, unsigned int y, unsigned int knob)
{
	static const u8 awkward[] = { 0x0f, 0x0f, 0x60, 0x1b, 0xf0, 0xfe };
	bool border = x == area->x || x == area->x + area->width - 1 ||
		      y == area->y || y == area->y + area->height - 1;
	bool dot = get_dot(old, x, y);

	switch (step) {
	case FILL:
	case CLEAR:
		return step == FILL;
	case INVERT:
		return !dot;
	case BOX:
	case RUB_BOX:
		return border ? step == BOX : dot;
	case NOISE:
		return rand() % 8 <= knob % 7;
	case SPECKS:
		return rand() % (8 << knob % 5) ? dot : !dot;
	case CHECKS:
		return (x / (1 + knob % 5) + y / (1 + knob / 5 % 5)) % 2;
	case BYTES:
		return awkward[knob / 2 % sizeof(awkward)] >> (knob % 2 ? x : y) % 8 & 1;
	case SHIFT:
		return get_dot(old, min(x + 1, area->x + area->width - 1U), y);
	default:
		return get_dot(old, x, min(y + 1 + knob % 8, area->y + area->height - 1U));
	}
}

void change_picture(struct vfd_bitmap *picture, const struct vfd_model *model)
{
	struct vfd_bitmap *old = vfd_bitmap_create(model->width);
	unsigned int steps = 1 + rand() % (1 + rand() % 8);

	while (steps--) {
		unsigned int x, y, left, top, width, height, knob = rand();
		enum step step = rand() % STEPS;
		struct vfd_op area;

		vfd_bitmap_copy(old, picture);
		pick_span(model->width, &left, &width);
		pick_span(model->height, &top, &height);
		area = (struct vfd_op){ 0, left, top, width, height };
		for (x = left; x < left + width; x++) {
			picture->column[x] &= ~vfd_rows(top, height);
			for (y = top; y < top + height; y++)
				if (new_dot(step, old, &area, x, y, knob))
					set_dot(picture, x, y);
		}
	}
	free(old);
}
