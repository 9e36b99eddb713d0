//! Implements `Mirror` for enums, shared nodes, maps and lists.

/// Mirrors an enum. Each line is a Rust variant with its fields, and the Coq constructor for it. After
/// `with` come the variants of an enum inside one variant, which Coq has beside the others.
///
/// `field as View` is carried over through `View::of` and `View::back`. After `;` comes a first argument that
/// only the Coq constructor has.
macro_rules! mirror {
    (
        $type:ty as $coq:ty = $sort:literal {
            $($variant:ident $(($($field:ident $(as $view:ident)?),+ $(; $first:expr)?))? = $constructor:ident,)+
        }
        $(with $outer:ident($own:ident) { $($inner:ident($($part:ident),+ $(; $lead:expr)?) = $beside:ident,)+ })?
    ) => {
        impl $crate::bridge::Mirror for $type {
            type Coq = $coq;

            #[allow(unreachable_patterns, unused_variables)]
            fn encode(&self, bridge: &mut $crate::bridge::Bridge) -> $coq {
                type Coq = $coq;
                match self {
                    $(Self::$variant $(($($field),+))? => {
                        Coq::$constructor $(($($first.encode(bridge),)? $($($view::of)?($field).encode(bridge)),+))?
                    })+
                    $($(Self::$outer($own::$inner($($part),+)) => {
                        Coq::$beside($($lead.encode(bridge),)? $($part.encode(bridge)),+)
                    })+)?
                    _ => unreachable!("each variant is listed"),
                }
            }

            #[allow(unused_variables)]
            fn decode(coq: &$coq, bridge: &mut $crate::bridge::Bridge) -> Self {
                type Coq = $coq;
                match coq {
                    $(Coq::$constructor $((.., $($field),+))? => {
                        Self::$variant $(($($($view::back)?($crate::bridge::Mirror::decode($field, bridge))),+))?
                    })+
                    $($(Coq::$beside(.., $($part),+) => {
                        Self::$outer($own::$inner($($crate::bridge::Mirror::decode($part, bridge)),+))
                    })+)?
                }
            }

            #[allow(unreachable_patterns)]
            fn print(&self, file: &mut $crate::gallina::Gallina) -> String {
                let (constructor, arguments) = match self {
                    $(Self::$variant $(($($field),+))? => {
                        (stringify!($constructor), vec![$($($first.print(file),)? $($($view::of)?($field).print(file)),+)?])
                    })+
                    $($(Self::$outer($own::$inner($($part),+)) => {
                        (stringify!($beside), vec![$($lead.print(file),)? $($part.print(file)),+])
                    })+)?
                    _ => unreachable!("each variant is listed"),
                };
                file.apply($sort, constructor, arguments)
            }
        }
    };
}

/// Mirrors the shared nodes of a form that is mirrored.
macro_rules! mirror_nodes {
    ($($form:ty),+) => {$(
        impl $crate::bridge::Mirror for adjudge_semantics::Shared<$form> {
            type Coq = adjudge_generated::native::Shared<<$form as $crate::bridge::Mirror>::Coq>;

            fn encode(&self, bridge: &mut $crate::bridge::Bridge) -> Self::Coq {
                $crate::bridge::encode_placed((self, self.form()), bridge, |bridge| self.form().encode(bridge))
            }

            fn decode(coq: &Self::Coq, bridge: &mut $crate::bridge::Bridge) -> Self {
                $crate::bridge::decode_node(coq, bridge, |bridge| Self::new(<$form>::decode(coq, bridge)))
            }

            fn print(&self, file: &mut $crate::gallina::Gallina) -> String {
                file.once(self, |file| self.form().print(file))
            }

            fn is_same(a: &Self::Coq, b: &Self::Coq) -> bool {
                a.as_ptr() == b.as_ptr()
            }
        }
    )+};
}

/// Mirrors a finite map by a trie. Each is built as an update of the one before, where it is one. Its values
/// are carried over as `$value`s, which they must convert to and from.
macro_rules! mirror_map {
    ($map:ty = $sort:literal: $key:ty => $value:ty) => {
        impl $crate::bridge::Mirror for $map {
            type Coq = adjudge_generated::common::trie::Trie<<$value as $crate::bridge::Mirror>::Coq>;

            fn encode(&self, bridge: &mut $crate::bridge::Bridge) -> Self::Coq {
                use adjudge_generated::common::trie::{Trie, put};
                type Known = rustc_hash::FxHashMap<$map, <$map as $crate::bridge::Mirror>::Coq>;
                if let Some(known) = bridge.tables.of::<Known>().get(self) {
                    return known.clone();
                }
                let last = std::mem::replace(bridge.tables.of::<$map>(), self.clone());
                let (base, entries) = $crate::bridge::mirror_map!(@delta self, last);
                let mut trie = bridge.tables.of::<Known>().get(&base).cloned().unwrap_or(Trie::Nothing);
                for (key, value) in entries {
                    trie = put(key.encode(bridge), &<$value>::from(value.clone()).encode(bridge), &trie);
                }
                bridge.tables.of::<Known>().insert(self.clone(), trie.clone());
                trie
            }

            fn decode(trie: &Self::Coq, bridge: &mut $crate::bridge::Bridge) -> Self {
                type Last = Option<(<$map as $crate::bridge::Mirror>::Coq, $map)>;
                let nothing = (adjudge_generated::common::trie::Trie::Nothing, <$map>::new());
                let (old, mut map) = bridge.tables.of::<Last>().take().unwrap_or(nothing);
                for (key, value) in $crate::bridge::changes(&old, trie, <$value>::is_same) {
                    let key = <$key>::decode(&key, bridge);
                    map = value.map_or_else(|| map.without(key), |value| map.with(key, <$value>::decode(value, bridge).into()));
                }
                *bridge.tables.of::<Last>() = Some((trie.clone(), map.clone()));
                map
            }

            fn print(&self, file: &mut $crate::gallina::Gallina) -> String {
                if self.is_empty() {
                    return "Nothing".to_owned();
                }
                file.once(self, |file| {
                    let last = std::mem::replace(file.tables.of::<$map>(), self.clone());
                    let (base, entries) = $crate::bridge::mirror_map!(@delta self, last);
                    entries.into_iter().fold(base.print(file), |trie, (key, value)| {
                        let arguments = vec![key.print(file), <$value>::from(value.clone()).print(file), trie];
                        file.apply($sort, "put", arguments)
                    })
                })
            }
        }
    };
    // A map to start from, and the entries to put in it.
    (@delta $this:ident, $last:ident) => {{
        let changed: Option<Vec<_>> = $this.unequal_keys(&$last).into_iter().map(|key| Some((key, $this.get(key)?))).collect();
        changed.map_or_else(|| (Self::new(), $this.entries()), |changed| ($last.clone(), changed))
    }};
}

/// Mirrors a persistent list link by link, so that shared tails stay shared.
macro_rules! mirror_lists {
    ($($list:ty: $item:ty = $sort:literal;)+) => {$(
        impl $crate::bridge::Mirror for $list {
            type Coq = adjudge_generated::native::Shared<adjudge_generated::native::List<<$item as $crate::bridge::Mirror>::Coq>>;

            fn encode(&self, bridge: &mut $crate::bridge::Bridge) -> Self::Coq {
                use adjudge_generated::native::List;
                $crate::bridge::encode_node(self, bridge, |bridge| {
                    self.split().map_or(List::Nil, |(head, tail)| List::Cons(head.encode(bridge), tail.encode(bridge)))
                })
            }

            fn decode(list: &Self::Coq, bridge: &mut $crate::bridge::Bridge) -> Self {
                use adjudge_generated::native::List;
                $crate::bridge::decode_node(list, bridge, |bridge| match list.node() {
                    List::Nil => Self::new(),
                    List::Cons(head, tail) => Self::decode(tail, bridge).with($crate::bridge::Mirror::decode(head, bridge)),
                })
            }

            fn print(&self, file: &mut $crate::gallina::Gallina) -> String {
                let Some((head, tail)) = self.split() else { return "[]".to_owned() };
                file.once(self, |file| {
                    let arguments = vec![head.print(file), tail.print(file)];
                    file.apply($sort, "cons", arguments)
                })
            }
        }
    )+};
}

/// Mirrors vectors by lists.
macro_rules! mirror_rows {
    ($($item:ty = $sort:literal;)+) => {$(
        impl $crate::bridge::Mirror for Vec<$item> {
            type Coq = adjudge_generated::native::Shared<adjudge_generated::native::List<<$item as $crate::bridge::Mirror>::Coq>>;

            fn encode(&self, bridge: &mut $crate::bridge::Bridge) -> Self::Coq {
                self.iter().map(|item| item.encode(bridge)).collect()
            }

            fn decode(list: &Self::Coq, bridge: &mut $crate::bridge::Bridge) -> Self {
                list.iter().map(|item| $crate::bridge::Mirror::decode(item, bridge)).collect()
            }

            fn print(&self, file: &mut $crate::gallina::Gallina) -> String {
                let items = self.iter().map(|item| item.print(file)).collect();
                file.list($sort, items)
            }
        }
    )+};
}

pub(crate) use {mirror, mirror_lists, mirror_map, mirror_nodes, mirror_rows};
