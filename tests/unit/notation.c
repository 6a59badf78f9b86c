// SPDX-License-Identifier: GPL-2.0-only
/* Streams and pictures as text. */

#include <ctype.h>
#include <sanitizer/lsan_interface.h>
#include <stdlib.h>

#include "cases.h"
#include "notation.h"

/* Set in a parsed busy time that is a lower bound. */
#define AT_LEAST	BIT(31)

#define SHOWN_BYTES	12

void *keep(void *memory)
{
	assert_non_null(memory);
	__lsan_ignore_object(memory);

	return memory;
}

struct vfd_stream long_stream(void)
{
	return (struct vfd_stream){
		.size = LONG_STREAM,
		.bytes = keep(calloc(LONG_STREAM, sizeof(struct vfd_byte))),
	};
}

struct vfd_bitmap *new_picture(unsigned int width)
{
	return keep(vfd_bitmap_create(width));
}

/* Returns the end of the word. */
static const char *parse_bytes(struct vfd_stream *stream, const char *word, u32 busy_us)
{
	size_t i, digits = strspn(word, "0123456789abcdef");
	char *end = (char *)word + digits;
	unsigned long times = 1;

	if (!digits || digits % 2)
		fail_msg("not a byte: %s", word);
	if (*end == '*')
		times = strtoul(end + 1, &end, 10);

	for (i = 0; i < times * digits; i += 2) {
		char pair[] = { word[i % digits], word[i % digits + 1], 0 };
		struct vfd_byte byte = { .value = strtoul(pair, NULL, 16), .busy_us = busy_us };

		vfd_stream_put(stream, byte);
	}

	return end;
}

void parse_stream(struct vfd_stream *stream, const char *text)
{
	u32 busy_us = 0;
	char *end;

	if (!stream->bytes)
		*stream = long_stream();
	vfd_stream_clear(stream);
	while (*text) {
		if (isspace(*text)) {
			text++;
		} else if (*text == '@') {
			busy_us = strtoul(text + 1, &end, 10);
			if (*end == '+')
				busy_us |= AT_LEAST;
			text = end + (*end == '+');
		} else {
			text = parse_bytes(stream, text, busy_us);
		}
	}
	assert_false(stream->overflow);
}

static bool byte_matches(const struct vfd_byte *got, const struct vfd_byte *wanted)
{
	if (got->value != wanted->value)
		return false;
	if (wanted->busy_us & AT_LEAST)
		return got->busy_us >= (wanted->busy_us & ~AT_LEAST);

	return got->busy_us == wanted->busy_us;
}

static void print_bytes(const char *label, const struct vfd_stream *stream, unsigned int from)
{
	unsigned int i;

	print_error("%s %u bytes, from byte %u on:", label, stream->count, from);
	for (i = from; i < min(stream->count, from + SHOWN_BYTES); i++) {
		u32 busy_us = stream->bytes[i].busy_us;

		if (i == from || busy_us != stream->bytes[i - 1].busy_us)
			print_error(" @%lu%s", busy_us & ~AT_LEAST, busy_us & AT_LEAST ? "+" : "");
		print_error(" %02x", stream->bytes[i].value);
	}
	print_error("\n");
}

void assert_stream(const struct vfd_stream *stream, const char *text)
{
	struct vfd_stream wanted = { };
	unsigned int i = 0;

	parse_stream(&wanted, text);
	assert_false(stream->overflow);

	while (i < min(stream->count, wanted.count) &&
	       byte_matches(&stream->bytes[i], &wanted.bytes[i]))
		i++;
	if (i == stream->count && i == wanted.count)
		return;

	print_bytes("wanted", &wanted, i);
	print_bytes("got   ", stream, i);
	fail();
}

struct vfd_bitmap *parse_picture(const struct vfd_model *model, const char *text)
{
	struct vfd_bitmap *picture = new_picture(model->width);
	struct vfd_stream stream = { };
	unsigned int x, y;

	parse_stream(&stream, text);
	for (y = 0; y < model->height; y++)
		for (x = 0; x < model->width; x++)
			if (stream.bytes[(y / 8 * model->width + x) % stream.count].value &
			    0x80 >> y % 8)
				set_dot(picture, x, y);

	return picture;
}
