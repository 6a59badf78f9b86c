/* SPDX-License-Identifier: GPL-2.0-only */
/* One bit per dot, and the drawing operations that change such a picture. */

#ifndef VFD_BITMAP_H
#define VFD_BITMAP_H

#include <linux/bitops.h>
#include <linux/bitrev.h>
#include <linux/string.h>
#include <linux/types.h>

#define VFD_MAX_WIDTH	280
#define VFD_MAX_HEIGHT	64
#define VFD_MAX_DOTS	(126 * 64)

/* Dots in one picture byte, and so the thickness of a strip. */
#define VFD_STRIP	8

/**
 * struct vfd_bitmap - a picture as it stands on the glass
 * @column: bit y of word x is the dot at (x, y); bits off the glass are zero
 */
struct vfd_bitmap {
	u64 column[VFD_MAX_WIDTH];
};

/**
 * enum vfd_op_kind - what a drawing operation does to its area
 * @VFD_OP_VERTICAL: copies the picture as vertical bytes, in strips
 */
enum vfd_op_kind {
	VFD_OP_VERTICAL,
};

/**
 * struct vfd_op - one drawing operation, wholly on the glass
 * @kind: an &enum vfd_op_kind
 * @x: leftmost column
 * @y: top row
 * @width: columns, at least one
 * @height: rows, at least one
 */
struct vfd_op {
	u16 kind;
	u16 x;
	u16 y;
	u16 width;
	u16 height;
};

static inline bool vfd_bitmap_equal(const struct vfd_bitmap *a, const struct vfd_bitmap *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* Bit 7 is the dot at (x, y) and bit 0 the dot seven rows below it. */
static inline u8 vfd_vertical_byte(const struct vfd_bitmap *bitmap, unsigned int x, unsigned int y)
{
	u8 dots = bitmap->column[x] >> y;

	return bitrev8(dots);
}

#endif
