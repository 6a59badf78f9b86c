// SPDX-License-Identifier: GPL-2.0-only
/* vfd-replay: shows what a stream of serial bytes leaves on a module's glass. */
#include <stdio.h>

#include "../firmware/emu.h"

static struct emu module;

int main(int argc, char **argv)
{
	const struct emu_model *model = argc == 2 || argc == 3 ? emu_find_model(argv[1]) : NULL;
	const struct emu_fault *fault;
	unsigned char pbm[EMU_PBM_MAX];
	unsigned int i;
	size_t len;
	int byte;

	if (emu_init(&module, model, EMU_SPI, argc == 3 ? argv[2] : NULL)) {
		fputs("usage: vfd-replay PART-NUMBER ['SETTINGS'] < BYTES > GLASS.pbm\n", stderr);
		return 2;
	}

	/* One tick a byte, so that a fault's time is its offset in the input. */
	while ((byte = getchar()) != EOF) {
		emu_put(&module, byte, true);
		emu_advance(&module, emu_now(&module) + 1);
	}

	len = emu_pbm(&module, pbm);
	if (ferror(stdin) || fwrite(pbm, 1, len, stdout) != len || fflush(stdout)) {
		perror("vfd-replay");
		return 2;
	}
	for (i = 0; (fault = emu_fault_at(&module, i)); i++)
		fprintf(stderr, "%s at offset %llu: %s (byte %02x)\n",
			emu_fault_name(fault->kind), fault->time, fault->cause, fault->byte);
	return emu_counters(&module)->faults ? 1 : 0;
}
