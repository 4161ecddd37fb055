// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Of the timings in a text, the one that is meant. A text that leaves doubt is refused. */

#include "modes/forms.h"

static bool is_faulty(const struct mode_offer *offer)
{
	return offer->error.text[0];
}

/**
 * mode_choice_add() - consider a timing
 * @choice: the offers so far
 * @offer: another; receives an error if its figures make no sense
 */
void mode_choice_add(struct mode_choice *choice, struct mode_offer *offer)
{
	const struct mode_offer *best = &choice->best;

	if (!is_faulty(offer))
		srcdrv_mode_check(&offer->mode, &offer->error);
	if (offer->rank > best->rank)
		*choice = (struct mode_choice){ .best = *offer };
	else if (offer->rank == best->rank && !choice->rival.rank &&
		 (is_faulty(offer) || !srcdrv_mode_equal(&offer->mode, &best->mode)))
		choice->rival = *offer;
}

/**
 * mode_choice_take() - settle on a timing
 * @choice: has had an offer
 * @mode: receives it; untouched on failure
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int mode_choice_take(const struct mode_choice *choice, struct srcdrv_mode *mode,
		     struct srcdrv_error *error)
{
	const struct srcdrv_mode *one = &choice->best.mode, *other = &choice->rival.mode;

	if (is_faulty(&choice->best) || is_faulty(&choice->rival)) {
		*error = is_faulty(&choice->best) ? choice->best.error : choice->rival.error;
		return -EINVAL;
	}
	if (choice->rival.rank)
		return srcdrv_fail(error, -EINVAL,
				   "mode: there are several timings, such as %ux%u at %s MHz and %ux%u at %s MHz, and no single one is preferred; keep only the one that you want",
				   one->h.active, one->v.active, SRCDRV_MHZ(one->clock_khz),
				   other->h.active, other->v.active, SRCDRV_MHZ(other->clock_khz));
	*mode = *one;
	return 0;
}
