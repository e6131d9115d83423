//! The calls of programs that the engine does not lead, such as one that runs within `map`.
//!
//! Such a program counts its own calls, and its test adds them to its feedback afterwards. So a
//! command that never ran gets its notice wherever its program went.

use std::{
    cell::RefCell,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use crate::{Case, draws::Drawer};

thread_local! {
    /// Those of the programs that the running test has drawn, or `None` outside a test.
    static DRAWN: RefCell<Option<Vec<Arc<CallCounts>>>> = const { RefCell::new(None) };
}

/// What a program shares with the test that drew it.
pub(super) struct CallCounts {
    test: Arc<()>,
    names: Arc<[String]>,
    /// The calls made and skipped of each command. It is empty once the engine counts them.
    counts: Mutex<Vec<[u64; 2]>>,
}

impl CallCounts {
    pub fn new(names: Arc<[String]>, drawer: &mut Drawer) -> Arc<Self> {
        let counts = Mutex::new(vec![[0; 2]; names.len()]);
        let new = Arc::new(Self { test: drawer.mark(), names, counts });
        let _ = DRAWN.try_with(|drawn| {
            if let Some(drawn) = &mut *drawn.borrow_mut() {
                drawn.push(new.clone());
            }
        });
        new
    }

    pub fn is_of(&self, case: &mut Case) -> bool {
        Arc::ptr_eq(&self.test, &case.drawer.mark())
    }

    pub fn leave_to_engine(&self) {
        self.lock().clear();
    }

    pub fn add(&self, command: usize, is_skipped: bool) {
        if let Some(counts) = self.lock().get_mut(command) {
            counts[usize::from(is_skipped)] += 1;
        }
    }

    fn lock(&self) -> MutexGuard<'_, Vec<[u64; 2]>> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Lasts for one test. It holds the programs of any outer test, since checks may be nested.
pub(crate) struct Counting(Option<Vec<Arc<CallCounts>>>);

impl Counting {
    #[inline]
    pub fn begin() -> Self {
        Self(DRAWN.replace(Some(Vec::new())))
    }

    pub fn end(self, case: &mut Case) {
        for program in DRAWN.replace(self.0).unwrap_or_default() {
            // A property may also draw programs of its own, as through `Config::tests`.
            if !program.is_of(case) {
                continue;
            }
            for (place, &[made, skipped]) in program.lock().iter().enumerate() {
                let name = &program.names[place];
                if let Err(error) = case.feedback.add_calls(name, place as u64, made, skipped) {
                    case.drawer.fail(error);
                }
            }
        }
    }
}
