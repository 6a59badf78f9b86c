// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preloaded into a cmocka program, since cmocka can neither list cases nor pick
 * one from outside. ONE_CASE=N runs only case N, counting from 0 through all
 * groups. Without it the cases' names are printed and none runs.
 */

#include <dlfcn.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

int _cmocka_run_group_tests(const char *group, const struct CMUnitTest *const tests,
			    const size_t count, int (*setup)(void **state),
			    int (*teardown)(void **state))
{
	typeof(_cmocka_run_group_tests) *run = dlsym(RTLD_NEXT, __func__);
	const char *wanted = getenv("ONE_CASE");
	static unsigned long number;
	int failed = 0;
	size_t i;

	for (i = 0; i < count; i++, number++) {
		if (!wanted)
			printf("case: %s\n", tests[i].name);
		else if (number == strtoul(wanted, NULL, 10))
			failed = run(group, &tests[i], 1, setup, teardown);
	}

	return failed;
}
