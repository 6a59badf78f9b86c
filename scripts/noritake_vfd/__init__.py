# SPDX-License-Identifier: GPL-2.0-only
"""The vfdctl command. Each folder is a layer, and all of them may use errors."""
