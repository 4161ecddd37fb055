/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The files under rtl/ and project/, which are built into the command. */
#ifndef SRCDRV_TCON_TEXTS_H
#define SRCDRV_TCON_TEXTS_H

extern const char tcon_modules_text[];
extern const char tcon_player_text[];
extern const char tcon_rules_text[];

#endif /* SRCDRV_TCON_TEXTS_H */
