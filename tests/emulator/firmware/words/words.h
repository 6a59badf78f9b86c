/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text in and out: scans control words and prints state lines. It knows no
 * word or key; each part brings its own.
 *
 * May use base/ and libc/.
 */
#ifndef EMU_WORDS_H
#define EMU_WORDS_H

#include "../base/base.h"

#define EMU_A_BILLION	1000000000

/**
 * struct emu_setting - a word NAME=VALUE that only stores a number
 * @name: NULL ends a table
 * @offset: of the __u32 in the struct that the table describes
 * @base: 10 or 16, or 0 if @values has names in place of digits
 * @min: the lowest number
 * @max: the highest
 * @values: the names of 0, 1 and 2
 * @needs: the word is refused unless the module has all of these bits
 */
struct emu_setting {
	const char *name;
	size_t offset;
	__u32 base, min, max;
	const char *values[3];
	unsigned int needs;
};

/* The value of a hexadecimal digit, or -1 */
static inline int emu_hex_digit(__u8 c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* These move *@at past what they have recognised, and only then return true. */
bool emu_scan_prefix(const char **at, const char *text);
bool emu_scan_word(const char **at, const char *text);
bool emu_scan_number(const char **at, __u32 base, __u32 max, __u32 *value);
/* A word such as "after=20" */
bool emu_scan_keyed(const char **at, const char *key, __u32 base, __u32 max, __u32 *value);
/* Two hexadecimal digits, which need not end a word */
bool emu_scan_byte(const char **at, __u8 *byte);
/* Stores a word of @table in @owner. @has is matched against &emu_setting.needs. */
bool emu_scan_setting(const char **at, const struct emu_setting *table, void *owner,
		      unsigned int has);
bool emu_line_ends(const char *at);

/**
 * struct emu_lines - a buffer that takes KEY=VALUE lines, and cuts off what does not fit
 * @text: the buffer
 * @size: its size, with room for the final NUL
 * @len: how much of it is filled
 */
struct emu_lines {
	char *text;
	size_t size, len;
};

void emu_print_text(struct emu_lines *out, const char *key, const char *value);
void emu_print_number(struct emu_lines *out, const char *key, long long value);
void emu_print_hex(struct emu_lines *out, const char *key, unsigned int value, int digits);
void emu_print_bytes(struct emu_lines *out, const char *key, const __u8 *bytes, size_t len);

#endif
