// SPDX-License-Identifier: GPL-2.0-only
/* The reply parser: which bytes are answers, and which are keys. */

#include <string.h>

#include "cases.h"
#include "vfd_reply.h"

static const struct reply_case {
	const char *name;
	bool prefixed;
	enum vfd_question question;
	int checksum;
	const char *bytes;
	int answer;
	const char *keys;
} replies[] = {
	{ "a key unasked", false, VFD_ASKED_NOTHING, 0, "\x11\x88", -1, "\x11\x88" },
	{ "the misprinted key code", false, VFD_ASKED_NOTHING, 0, "\x03\x33\xff", -1, "" },
	{ "a prefixed key", true, VFD_ASKED_NOTHING, 0, "I\x24", -1, "\x24" },
	{ "a key without its prefix", true, VFD_ASKED_NOTHING, 0, "\x24", -1, "" },
	{ "a late checksum", true, VFD_ASKED_NOTHING, 0, "C\x24", -1, "" },
	{ "a checksum", false, VFD_ASKED_CHECKSUM, 0x5e, "\x5e", 0x5e, "" },
	{ "a prefixed checksum", false, VFD_ASKED_CHECKSUM, 0x5e, "C\x5e", 0x5e, "" },
	{ "keys before it", false, VFD_ASKED_CHECKSUM, 0x5e, "\x11\x21\x5e", 0x5e, "\x11\x21" },
	{ "a key after it", false, VFD_ASKED_CHECKSUM, 0x5e, "\x5e\x11", 0x5e, "\x11" },
	{ "a wrong checksum like a key", false, VFD_ASKED_CHECKSUM, 0x5e, "\x11", -1, "" },
	{ "a key and a wrong checksum", false, VFD_ASKED_CHECKSUM, 0x5e, "\x11\x5f", -1, "\x11" },
	{ "prefixed, all three", true, VFD_ASKED_CHECKSUM, 0x5e, "PI\x11\x43\x21", -1, "\x11" },
	{ "any checksum", false, VFD_ASKED_CHECKSUM, VFD_ANY_CHECKSUM, "PC\x11", 0x11, "" },
	{ "levels like a prefix", false, VFD_ASKED_PORT, 0, "I", 'I', "" },
	{ "prefixed levels like a prefix", true, VFD_ASKED_PORT, 0, "PII", 'I', "" },
	{ "prefixed levels like a receipt", true, VFD_ASKED_PORT, 0, "IE", 'E', "" },
};

static void sorts(void **state)
{
	const struct reply_case *row = *state;
	struct vfd_parser parser = { .prefixed = row->prefixed };
	char keys[8] = "", *next = keys;
	const char *byte;

	vfd_parser_ask(&parser, row->question, row->checksum);
	for (byte = row->bytes; *byte; byte++) {
		*next = vfd_parser_feed(&parser, *byte);
		next += !!*next;
	}

	assert_int_equal(parser.answer, row->answer);
	assert_string_equal(keys, row->keys);
}

static void right_checksum_shows_the_prefix(void **state)
{
	struct vfd_parser parser = { };

	vfd_parser_ask(&parser, VFD_ASKED_CHECKSUM, 0x5e);
	vfd_parser_feed(&parser, 'C');
	vfd_parser_feed(&parser, 0x5e);
	assert_true(parser.prefixed);

	vfd_parser_ask(&parser, VFD_ASKED_CHECKSUM, 0x5e);
	vfd_parser_feed(&parser, 0x5e);
	assert_false(parser.prefixed);
}

static void telling_checksums(void **state)
{
	static const u8 others[] = {
		0x11, 0x21, 0x41, 0x81, 0x12, 0x22, 0x42, 0x82, 0x14, 0x24, 0x44, 0x84,
		0x18, 0x28, 0x48, 0x88, 'C', 'I', 'P', 'E', 0x0b, 0x00, 0xff,
	};
	unsigned int sum;

	for (sum = 0; sum < 256; sum++)
		assert_int_equal(vfd_checksum_is_telling(sum),
				 !memchr(others, sum, sizeof(others)));
}

int main(void)
{
	return run_table(sorts, replies) | run_one(right_checksum_shows_the_prefix) |
	       run_one(telling_checksums);
}
