// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblanks for a display controller whose registers are RAM: raises an interrupt
 * once a frame. A loop in the shell could be late, and the DRM core would warn.
 */

#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/timer.h>

#define FRAME_MS	16

static unsigned int irq;
module_param(irq, uint, 0600);
MODULE_PARM_DESC(irq, "the interrupt to raise, or 0 for none");

static void next_frame(struct timer_list *timer)
{
	unsigned int number = READ_ONCE(irq);

	if (number)
		irq_set_irqchip_state(number, IRQCHIP_STATE_PENDING, true);
	mod_timer(timer, jiffies + msecs_to_jiffies(FRAME_MS));
}

static DEFINE_TIMER(frame_timer, next_frame);

static int __init vblank_init(void)
{
	mod_timer(&frame_timer, jiffies);
	return 0;
}
module_init(vblank_init);

static void __exit vblank_exit(void)
{
	timer_delete_sync(&frame_timer);
}
module_exit(vblank_exit);

MODULE_DESCRIPTION("Vblank interrupts for testing the srcdrv bridge");
MODULE_LICENSE("GPL");
