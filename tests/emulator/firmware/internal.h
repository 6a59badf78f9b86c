/* SPDX-License-Identifier: GPL-2.0-only */
/* What the firmware's files share with each other. */
#ifndef EMU_INTERNAL_H
#define EMU_INTERNAL_H

#include "emu.h"

#ifdef __KERNEL__
#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#else
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

typedef __u8 u8;
typedef __u32 u32;
typedef __u64 u64;

#define BIT(n)	(1U << (n))
#endif

#define EMU_US		1000ULL

/* Flags beside the byte in an entry of the receive queue */
#define EMU_RS_LOW	0x100
#define EMU_NO_TIME	0x200

static inline bool emu_is_k610(const struct emu *e)
{
	return e->model->part == EMU_K610A4 || e->model->part == EMU_K610A8;
}

/* The value of a hexadecimal digit, or -1 */
static inline int emu_hex_digit(u8 c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* core.c */
unsigned int emu_buffer_size(const struct emu *e);
void emu_enqueue(struct emu *e, unsigned int entry);
void emu_accept(struct emu *e, unsigned int entry);
void emu_occupy(struct emu *e, u32 us);
void emu_set_alarm(struct emu *e, enum emu_alarm which, u64 time);
void emu_supply_changed(struct emu *e);
void emu_plug(struct emu *e, bool in);
void emu_defaults(struct emu *e);
void emu_soft_reset(struct emu *e);
void emu_set_light(struct emu *e, bool power, unsigned int luminance);
void emu_pulse_irq(struct emu *e);

/* wire.c */
void emu_send(struct emu *e, u8 byte);
void emu_send_when_done(struct emu *e, u8 byte);

/* log.c */
void emu_fault(struct emu *e, enum emu_fault_kind kind, const char *cause);
void emu_event(struct emu *e, const char *name, const u8 *data, unsigned int len);
void emu_text_event(struct emu *e, u8 character);
void emu_eeprom_write(struct emu *e);

/* parser.c */
struct emu_command {
	u8 first, last;			/* the range of opcodes */
	u8 operands;
	u32 us, last_us;		/* busy time of the other bytes, and of the last */
	void (*run)(struct emu *e);	/* NULL ends a table */
	const char *event;		/* if set, recorded with the operands */
};

void emu_parse(struct emu *e, const struct emu_command *table, u8 byte);
bool emu_parsing(const struct emu *e);
void emu_abandon(struct emu *e);
void emu_expect(struct emu *e, u32 bytes, u32 us, void (*data)(struct emu *e, u8 byte));
void emu_store(struct emu *e, u8 byte);

/* glass.c */
enum emu_pen { EMU_PEN_OVER, EMU_PEN_AND, EMU_PEN_OR, EMU_PEN_XOR };

void emu_blend(struct emu *e, int x, u64 mask, u64 dots, enum emu_pen pen);
void emu_obscure(struct emu *e, struct emu_area area);
void emu_blank(struct emu *e);
void emu_show(struct emu *e);
u64 emu_rows(int top, int bottom);

/* draw.c */
enum emu_paint { EMU_FILL, EMU_ERASE, EMU_INVERT, EMU_OUTLINE, EMU_ERASE_OUTLINE };

struct emu_area emu_whole_glass(const struct emu *e);
struct emu_area emu_area_operands(const struct emu *e);
void emu_move_cursor(struct emu *e, int x, int y, bool any_y);
void emu_use_cursor(struct emu *e);
void emu_paint(struct emu *e, struct emu_area area, enum emu_paint how);
void emu_pixel(struct emu *e, bool on);
void emu_line(struct emu *e, int x0, int y0, int x1, int y1);
void emu_cursor_byte(struct emu *e, u8 byte, bool vertical, bool down, bool backwards);
void emu_start_raster(struct emu *e, struct emu_area area, u32 us);
void emu_character(struct emu *e, u8 character, int width, int height);
void emu_icon(struct emu *e, unsigned int number, int size);
void emu_icon_byte(struct emu *e, u8 byte);

/* gu84.c, gw64.c */
void emu_gu84_take(struct emu *e, u8 byte, bool rs);
void emu_gw64_boot(struct emu *e);
void emu_gw64_take(struct emu *e, u8 byte, bool rs);

/* k610*.c */
enum emu_k610_font { EMU_FONT_MINI, EMU_FONT_5X7, EMU_FONT_10X14 };

void emu_k610_boot(struct emu *e);
void emu_k610_take(struct emu *e, u8 byte, bool rs);
void emu_k610_parse(struct emu *e, u8 byte);
void emu_k610_answer(struct emu *e, u8 prefix, u8 byte);
void emu_k610_run_macro(struct emu *e, unsigned int number);
void emu_k610_load_eeprom(struct emu *e);
void emu_k610_set_macro(struct emu *e);
void emu_k610_erase_macros(struct emu *e);
void emu_k610_lock(struct emu *e);
void emu_k610_set_comms(struct emu *e);
bool emu_k610_store(struct emu *e, u32 a4_us, u32 a8_us);
void emu_k610_port_direction(struct emu *e);
void emu_k610_port_write(struct emu *e);
void emu_k610_port_read(struct emu *e);
void emu_k610_key_scan(struct emu *e);
void emu_k610_port_input(struct emu *e, u8 levels);
void emu_k610_press(struct emu *e);
void emu_k610_reset_effects(struct emu *e);
void emu_k610_packet_byte(struct emu *e, u8 byte);
extern const struct emu_command emu_k610_effects[];

/* gu7806*.c */
void emu_7806_boot(struct emu *e);
void emu_7806_take(struct emu *e, u8 byte, bool rs);
u8 emu_7806_read(struct emu *e);
void emu_7806_port_command(struct emu *e);
u8 emu_7806_port_read(struct emu *e);
void emu_7806_port_input(struct emu *e, u8 levels);
void emu_7806_port_receive(struct emu *e, u8 byte);

#endif
