# SPDX-License-Identifier: GPL-2.0-only
"""`make demo`: a shell on the console of one emulated module."""
