/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The files under rtl/ and project/, which are built into the command. */
#ifndef SRCDRV_TCON_TEXTS_H
#define SRCDRV_TCON_TEXTS_H

extern const char tcon_core_text[];
extern const char tcon_timing_text[];
extern const char tcon_common_text[];
extern const char tcon_filter_text[];
extern const char tcon_edge_text[];
extern const char tcon_report_text[];
extern const char tcon_ice40_pads_text[];
extern const char tcon_ecp5_pads_text[];
extern const char tcon_gowin_pads_text[];
extern const char tcon_player_text[];
extern const char tcon_properties_text[];
extern const char tcon_rules_text[];
extern const char tcon_ice40_rules_text[];
extern const char tcon_ecp5_rules_text[];
extern const char tcon_gowin_rules_text[];

#endif /* SRCDRV_TCON_TEXTS_H */
