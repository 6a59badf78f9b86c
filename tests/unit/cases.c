// SPDX-License-Identifier: GPL-2.0-only
/* Makes a cmocka case of each row of a table. */

#include <stdio.h>

#include "cases.h"

#define MAX_ROWS	128
#define MAX_NAME	100

int run_rows(const char *name, void (*test)(void **state), const void *rows, size_t table_size,
	     size_t row_size)
{
	static struct CMUnitTest cases[MAX_ROWS];
	static char names[MAX_ROWS][MAX_NAME];
	size_t i, count = table_size / row_size;

	assert_true(count <= MAX_ROWS);
	for (i = 0; i < count; i++) {
		cases[i] = (struct CMUnitTest){ .name = name, .test_func = test };
		if (rows) {
			char **row = (char **)((char *)rows + i * row_size);

			snprintf(names[i], MAX_NAME, "%s: %s", name, *row);
			cases[i].name = names[i];
			cases[i].initial_state = row;
		}
	}

	return _cmocka_run_group_tests(name, cases, count, NULL, NULL);
}
