/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_SLAB_H
#define SHIM_SLAB_H

#include <stdlib.h>

#define kzalloc(size, ...)		calloc(1, size)
#define kvzalloc			kzalloc
#define kvcalloc(count, size, ...)	calloc(count, size)
#define kfree				free
#define kvfree				free

#define struct_size(ptr, member, count)	offsetof(typeof(*(ptr)), member[count])

#endif
