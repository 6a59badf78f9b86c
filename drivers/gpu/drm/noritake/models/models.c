// SPDX-License-Identifier: GPL-2.0-only
/* The table of modules, for looking one up. */

#include <linux/string.h>

#include "g7806/g7806.h"
#include "gu7000/gu7000.h"
#include "gu84/gu84.h"
#include "gw64/gw64.h"
#include "k610/k610.h"
#include "models.h"

#define VFD_MODEL(...)	{ __VA_ARGS__ }

const struct vfd_model vfd_models[] = VFD_MODEL_TABLE;

/* By the part number in either case. Returns NULL for an unknown one. */
const struct vfd_model *vfd_model_find(const char *part)
{
	const struct vfd_model *model;

	for (model = vfd_models; model->id; model++)
		if (!strcasecmp(model->id, part))
			return model;

	return NULL;
}
