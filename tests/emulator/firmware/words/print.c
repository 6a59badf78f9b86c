// SPDX-License-Identifier: GPL-2.0-only
/* Prints KEY=VALUE lines. */
#include "../libc/libc.h"
#include "words.h"

static void append(struct emu_lines *out, const char *text)
{
	while (*text && out->len + 1 < out->size)
		out->text[out->len++] = *text++;
	out->text[out->len] = '\0';
}

void emu_print_text(struct emu_lines *out, const char *key, const char *value)
{
	append(out, key);
	append(out, "=");
	append(out, value);
	append(out, "\n");
}

void emu_print_number(struct emu_lines *out, const char *key, long long value)
{
	char text[24];

	snprintf(text, sizeof(text), "%lld", value);
	emu_print_text(out, key, text);
}

void emu_print_hex(struct emu_lines *out, const char *key, unsigned int value, int digits)
{
	char text[12];

	snprintf(text, sizeof(text), "%0*x", digits, value);
	emu_print_text(out, key, text);
}

void emu_print_bytes(struct emu_lines *out, const char *key, const u8 *bytes, size_t len)
{
	char pair[3];

	append(out, key);
	append(out, "=");
	while (len--) {
		snprintf(pair, sizeof(pair), "%02x", *bytes++);
		append(out, pair);
	}
	append(out, "\n");
}
