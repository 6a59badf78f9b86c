/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drawing that command sets have in common: cursor, shapes, picture bytes,
 * text cells and icons, and whether it is a fault to reach off the glass. It
 * knows no opcode and no time.
 *
 * May use glass/, log/, base/ and libc/.
 */
#ifndef EMU_DRAW_H
#define EMU_DRAW_H

#include "../glass/glass.h"
#include "../log/log.h"

#define EMU_ICONS	16

enum emu_paint { EMU_FILL, EMU_ERASE, EMU_INVERT, EMU_OUTLINE, EMU_ERASE_OUTLINE };
enum emu_font { EMU_FONT_MINI, EMU_FONT_5X7, EMU_FONT_10X14 };

/**
 * struct emu_order - how picture bytes fill an area
 * @vertical: a byte is eight dots of a column, not of a row
 * @down_first: the next byte goes below the last, not beside it
 * @leftwards: from the right edge to the left
 * @upwards: from the bottom edge to the top
 */
struct emu_order {
	bool vertical, down_first, leftwards, upwards;
};

/**
 * struct emu_bounds - how corners and the edges of the glass are read
 * @lenient: corners, cursors and dots off the glass are no fault
 * @spare_rows: a bottom corner this far below the glass is never one
 * @clips_pictures: an area takes picture data only for its part on the glass
 * @exclusive: shapes leave out their right column and bottom row
 * @open_outlines: a side off the glass is dropped, not drawn along the edge
 */
struct emu_bounds {
	__u32 lenient, spare_rows, clips_pictures, exclusive, open_outlines;
};

struct emu_raster {
	struct emu_area area;
	struct emu_order order;
	int across, down;		/* the area's size in bytes */
	int column, row;
};

/**
 * struct emu_canvas - the drawing state; a command set may set @bounds to @font
 * @glass: what is drawn on
 * @log: takes the faults and the text
 * @text_wraps: the cell after a line's last is its first
 * @bounds: outlasts a reset
 * @cursor: may lie off the glass
 * @cursor_on: the module shows it
 * @cursor_lost: using it is a fault until it has been placed
 * @write_mode: bits 0 and 1 are an enum emu_pen, and the rest are the command set's
 * @font: an enum emu_font after a reset, and else the command set's own code
 * @icons_stored: a bit for each
 */
struct emu_canvas {
	struct emu_glass *glass;
	struct emu_log *log;
	bool text_wraps;
	struct emu_bounds bounds;
	struct emu_point cursor;
	bool cursor_on, cursor_lost;
	__u8 write_mode, font;
	__u16 icons_stored;
	/* private: */
	struct emu_raster raster;
	__u8 icon[EMU_ICONS][32];
};

/* Keeps the icons, which are in EEPROM. */
void emu_canvas_reset(struct emu_canvas *canvas);

/* A fault, unless the bounds are lenient */
void emu_off_glass(struct emu_canvas *canvas, const char *cause);

void emu_move_cursor(struct emu_canvas *canvas, int x, int y, bool any_y);
/* A fault if the cursor is lost */
void emu_use_cursor(struct emu_canvas *canvas);

void emu_paint(struct emu_canvas *canvas, struct emu_area area, enum emu_paint how);
void emu_pixel(struct emu_canvas *canvas, bool on);
void emu_line(struct emu_canvas *canvas, int x0, int y0, int x1, int y1);

/* Draws a picture byte at the cursor, which then moves on. */
void emu_cursor_byte(struct emu_canvas *canvas, __u8 byte, bool vertical, bool down,
		     bool backwards);
/* Returns how many calls of emu_raster_byte() fill @area. */
__u32 emu_start_raster(struct emu_canvas *canvas, struct emu_area area, struct emu_order order);
void emu_raster_byte(struct emu_canvas *canvas, __u8 byte);

/* The bottom left of a cell is at the cursor, which then moves on. */
void emu_character(struct emu_canvas *canvas, __u8 character, int width, int height);
void emu_icon(struct emu_canvas *canvas, unsigned int number, int size, bool by_columns);
void emu_store_icon(struct emu_canvas *canvas, unsigned int number, unsigned int index, __u8 byte);

#endif
