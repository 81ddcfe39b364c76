//! What every call goes through: checked arguments in, a status out, and no panic.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use phifst::ErrorKind;

/// How a call went. After any status but OK, `phifst_last_error` has the message.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum Status {
    Ok = 0,
    /// A file could not be read.
    Io = 1,
    /// A file, a model or a text is malformed.
    Invalid = 2,
    /// An input is past one of the documented limits.
    Limit = 3,
    /// An argument makes no sense.
    Usage = 4,
    /// A cycle makes the best cost or the sum unbounded.
    Diverges = 5,
    /// A fault in phifst itself.
    Internal = 6,
}

pub(crate) struct Failure {
    pub(crate) status: Status,
    pub(crate) message: String,
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// Where a function puts its result. The caller need not have initialized it.
pub(crate) type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

impl From<phifst::Error> for Failure {
    fn from(error: phifst::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Io => Status::Io,
            ErrorKind::Limit => Status::Limit,
            ErrorKind::Usage => Status::Usage,
            ErrorKind::Diverges => Status::Diverges,
            _ => Status::Invalid,
        };
        Self { status, message: error.to_string() }
    }
}

impl Failure {
    fn of_panic(payload: Box<dyn Any + Send>) -> Self {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let cause = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Self { status: Status::Internal, message: format!("internal error: {cause}") }
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The message of this thread's last failure, valid until its next one. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

pub(crate) fn guard(call: impl FnOnce() -> Outcome) -> Status {
    let outcome = catch_unwind(AssertUnwindSafe(call));
    let Err(failure) = outcome.unwrap_or_else(|payload| Err(Failure::of_panic(payload))) else {
        return Status::Ok;
    };
    let message = CString::new(failure.message.replace('\0', "\\0")).unwrap_or_default();
    // A thread that is ending has nowhere to keep the message.
    let _ = LAST_ERROR.try_with(|last| last.replace(message));
    failure.status
}

/// Puts what `compute` gives into `out`, or `on_failure`.
pub(crate) fn give<T>(
    out: Out<'_, T>,
    on_failure: T,
    compute: impl FnOnce() -> Outcome<T>,
) -> Status {
    guard(|| {
        let out = required(out, "the place for the result")?.write(on_failure);
        *out = compute()?;
        Ok(())
    })
}

/// Puts a handle of what `make` gives into `out`, or NULL.
pub(crate) fn give_handle<T>(
    out: Out<'_, Option<Box<T>>>,
    make: impl FnOnce() -> Outcome<T>,
) -> Status {
    give(out, None, || Ok(Some(Box::new(make()?))))
}

pub(crate) fn required<T>(argument: Option<T>, name: &str) -> Outcome<T> {
    argument.ok_or_else(|| Failure { status: Status::Usage, message: format!("{name} is NULL") })
}

/// # Safety
///
/// `pointer` is null, or points to a NUL-terminated string that outlives the result.
pub(crate) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Outcome<&'a str> {
    let pointer = required(Some(pointer).filter(|pointer| !pointer.is_null()), name)?;
    // SAFETY: it is not null, and the caller vouches for the rest.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|fault| Failure {
        status: Status::Invalid,
        message: format!("{name} is not valid UTF-8 at byte {}", fault.valid_up_to()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        let mut handle = MaybeUninit::<Option<Box<u8>>>::uninit();
        let status = give_handle(Some(&mut handle), || panic!("lost {}", 7));
        assert!(matches!(status, Status::Internal));
        // SAFETY: `give_handle` has written the handle, and the message is a string of this thread's.
        let (handle, message) = unsafe { (handle.assume_init(), text(phifst_last_error(), "")) };
        assert_eq!((handle, message.ok()), (None, Some("internal error: lost 7")));
    }
}
