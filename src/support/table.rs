/// An enum with a row of facts for each variant, so that neither can exist without the other.
/// It gets `ALL`, in the order written, and `row`.
macro_rules! table {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident: $row:ty {
            $($(#[$variant_attribute:meta])* $variant:ident $(= $number:literal)? => $facts:expr,)*
        }
    ) => {
        $(#[$attribute])*
        pub enum $name {
            $($(#[$variant_attribute])* $variant $(= $number)?,)*
        }

        impl $name {
            /// Every one, in the order of their values.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            #[inline]
            pub(crate) fn row(self) -> &'static $row {
                match self {
                    $(Self::$variant => const { &$facts },)*
                }
            }
        }
    };
}

pub(crate) use table;
