/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The files under data/, which are built into the command. */
#ifndef SRCDRV_BOARDS_BUILT_IN_H
#define SRCDRV_BOARDS_BUILT_IN_H

/* Each is a row of texts with a NUL after every one, ended by an empty text. */
extern const char built_in_hosts[];
extern const char built_in_fpgas[];
/* These are no boards, and are not listed. A project without --fpga uses one. */
extern const char built_in_bare_fpgas[];

#endif /* SRCDRV_BOARDS_BUILT_IN_H */
