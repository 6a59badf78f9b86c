/* SPDX-License-Identifier: GPL-2.0-only */
/* One bit per dot, and the drawing operations that change such a picture. */

#ifndef VFD_BITMAP_H
#define VFD_BITMAP_H

#include <linux/bitops.h>
#include <linux/bitrev.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/types.h>

/* A column is one word. */
#define VFD_MAX_HEIGHT	64

/* Dots in one picture byte, and so the thickness of a strip. */
#define VFD_STRIP	8

/**
 * struct vfd_bitmap - a picture as it stands on the glass
 * @width: of the glass
 * @column: bit y of word x is the dot at (x, y); bits off the glass are zero
 */
struct vfd_bitmap {
	unsigned int width;
	u64 column[];
};

/**
 * enum vfd_op_kind - what a drawing operation does to its area
 * @VFD_OP_VERTICAL: copies the picture as vertical bytes, in strips
 * @VFD_OP_HORIZONTAL: copies it as horizontal bytes, in one strip
 * @VFD_OP_FILL: lights it
 * @VFD_OP_CLEAR: darkens it
 * @VFD_OP_INVERT: inverts it
 * @VFD_OP_OUTLINE: lights its border
 * @VFD_OP_CLEAR_OUTLINE: darkens its border
 * @VFD_OP_SET_DOT: lights its only dot
 * @VFD_OP_CLEAR_DOT: darkens its only dot
 * @VFD_OP_KINDS: how many kinds there are
 *
 * The first two are writes. A module may copy more of the picture than a write
 * asks for, to make whole bytes.
 */
enum vfd_op_kind {
	VFD_OP_VERTICAL,
	VFD_OP_HORIZONTAL,
	VFD_OP_FILL,
	VFD_OP_CLEAR,
	VFD_OP_INVERT,
	VFD_OP_OUTLINE,
	VFD_OP_CLEAR_OUTLINE,
	VFD_OP_SET_DOT,
	VFD_OP_CLEAR_DOT,
	VFD_OP_KINDS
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

static inline bool vfd_op_is_write(const struct vfd_op *op)
{
	return op->kind == VFD_OP_VERTICAL || op->kind == VFD_OP_HORIZONTAL;
}

static inline bool vfd_op_is_outline(const struct vfd_op *op)
{
	return op->kind == VFD_OP_OUTLINE || op->kind == VFD_OP_CLEAR_OUTLINE;
}

/* A column with @height dots lit, from row @y down. */
static inline u64 vfd_rows(unsigned int y, unsigned int height)
{
	return ~0ULL >> (VFD_MAX_HEIGHT - height) << y;
}

/* The dots of column @x that @op touches; @x must be one of its columns. */
static inline u64 vfd_op_dots(const struct vfd_op *op, unsigned int x)
{
	u64 rows = vfd_rows(op->y, op->height);

	if (vfd_op_is_outline(op) && x != op->x && x != op->x + op->width - 1)
		return rows & ~(rows << 1 & rows >> 1);

	return rows;
}

/* Returns a dark picture for kfree(), or NULL. */
static inline struct vfd_bitmap *vfd_bitmap_create(unsigned int width)
{
	struct vfd_bitmap *bitmap = kzalloc(struct_size(bitmap, column, width), GFP_KERNEL);

	if (bitmap)
		bitmap->width = width;

	return bitmap;
}

static inline void vfd_bitmap_copy(struct vfd_bitmap *to, const struct vfd_bitmap *from)
{
	memcpy(to->column, from->column, to->width * sizeof(*to->column));
}

static inline bool vfd_bitmap_equal(const struct vfd_bitmap *a, const struct vfd_bitmap *b)
{
	return !memcmp(a->column, b->column, a->width * sizeof(*a->column));
}

/* The bytes in a write of one strip. */
static inline unsigned int vfd_strip_length(const struct vfd_op *strip)
{
	return strip->kind == VFD_OP_VERTICAL ? strip->width : strip->height;
}

/* The dots in each of them. */
static inline unsigned int vfd_strip_thickness(const struct vfd_op *strip)
{
	return strip->kind == VFD_OP_VERTICAL ? strip->height : strip->width;
}

/* Its byte @i, with bit 7 on top or on the left, and zeros beyond its thickness. */
static inline u8 vfd_strip_byte(const struct vfd_bitmap *bitmap, const struct vfd_op *strip,
				unsigned int i)
{
	const u64 *column = bitmap->column + strip->x;
	unsigned int bit;
	u8 dots = 0;

	if (strip->kind == VFD_OP_VERTICAL)
		dots = column[i] >> strip->y & vfd_rows(0, strip->height);
	else
		for (bit = 0; bit < strip->width; bit++)
			dots |= (column[bit] >> (strip->y + i) & 1) << bit;

	return bitrev8(dots);
}

#endif
