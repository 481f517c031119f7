//! The main loop: breed a layout, harden it and offer it to the pool; and in between, refine the pool's champion.

use super::breeder::Breeder;
use super::champion::Champion;
use super::packing::{Load, Packing};
use super::pool::Pool;
use super::setting::Setting;
use super::tuning::finishing::{CHALLENGING_SHARE, HARD, LEAST_GAIN, REFINING_SHARE};
use super::tuning::pool::{FIRST_CAPACITY, MOST_CAPACITY, POOL_GROWTH};
use super::walk::Walker;
use crate::solvers::squeeze::general::Shrink;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::stopped::Stopped;

struct Evolution<'a> {
    setting: &'a Setting,
    walker: Walker<'a>,
    breeder: Breeder<'a>,
    pool: Pool,
    champion: Champion<'a>,
    /// The best hardened layout that has yet to challenge the champion.
    waiting: Option<Packing>,
    /// The work that has gone into challenges, and that which refining may still take.
    challenging: u64,
    refining: f64,
}

/// Offers ever smaller walls, from the user's layout if there is one.
pub fn search(engine: &mut Engine, setting: &Setting, shrink: &mut Shrink) -> Result<(), Stopped> {
    let mut evolution = Evolution {
        setting,
        walker: Walker::new(engine.problem, setting),
        breeder: Breeder::new(setting),
        pool: Pool::new(FIRST_CAPACITY),
        champion: Champion::new(engine, setting),
        waiting: None,
        challenging: 0,
        refining: 0.0,
    };
    if shrink.is_resumed() {
        shrink.press(engine)?;
        let given = setting.packing(&shrink.best, shrink.size);
        evolution.breeder.given = Some(given.clone());
        evolution.take(engine, shrink, given)?;
    }
    while !shrink.is_optimal() {
        evolution.step(engine, shrink)?;
    }
    Err(Stopped::Optimal)
}

impl Evolution<'_> {
    fn step(&mut self, engine: &mut Engine, shrink: &mut Shrink) -> Result<(), Stopped> {
        let (started, is_promising) = (engine.work, self.pool.is_full() && self.champion.is_promising(shrink));
        if is_promising && (self.refining > 0.0 || self.pool.has_converged()) {
            self.champion.hop(engine, &mut self.walker.press, shrink)?;
            self.refining -= (engine.work - started) as f64;
        } else if !self.pool.has_converged() {
            if let Some(packing) = self.breeder.breed(engine, &mut self.walker, &self.pool)? {
                self.take(engine, shrink, packing)?;
            }
            self.refining = self.refining.min(0.0) + REFINING_SHARE * (engine.work - started) as f64;
        } else if let Some(hard) = self.waiting.take() {
            self.champion.challenge(engine, &mut self.walker.press, shrink, hard)?;
        } else {
            self.pool = Pool::new(((self.pool.capacity() as f64 * POOL_GROWTH) as usize).min(MOST_CAPACITY));
            (self.champion, self.breeder.gates) = (Champion::new(engine, self.setting), Default::default());
            self.refining = 0.0;
        }
        Ok(())
    }

    fn take(&mut self, engine: &mut Engine, shrink: &mut Shrink, mut packing: Packing) -> Result<(), Stopped> {
        let load = Load { needed: self.pool.worst(), ..Load::new(HARD, LEAST_GAIN) };
        self.walker.press.descend(engine, &mut packing, load)?;
        self.breeder.size = self.breeder.size.min(packing.estimate()).min(shrink.size);
        let is_next = self.waiting.as_ref().is_none_or(|waiting| packing.estimate() < waiting.estimate());
        if is_next && self.champion.may_lose_to(&packing) {
            self.waiting = Some(packing.clone());
        }
        self.pool.offer(packing);
        if let Some(hard) = self.waiting.take_if(|_| self.challenging as f64 <= CHALLENGING_SHARE * engine.work as f64)
        {
            let started = engine.work;
            self.champion.challenge(engine, &mut self.walker.press, shrink, hard)?;
            self.challenging += engine.work - started;
        }
        Ok(())
    }
}
