//! Arrays that live either on the heap or in a mapped file.

use std::ops::{Deref, Range};
use std::ptr::NonNull;
use std::sync::Arc;

use bytemuck::Pod;
use memmap2::Mmap;

/// An immutable slice that keeps its memory alive.
pub(crate) struct Table<T> {
    items: NonNull<[T]>,
    _owner: Arc<dyn Send + Sync>,
}

// SAFETY: a table is a shared reference into memory that nothing writes to, and its owner is `Send + Sync`.
unsafe impl<T: Sync> Send for Table<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Sync> Sync for Table<T> {}

impl<T: Pod> Table<T> {
    /// Nothing if the bytes lie outside the file, are misaligned or do not make whole items.
    pub(super) fn mapped(file: &Arc<Mmap>, bytes: Range<usize>) -> Option<Self> {
        let items = bytemuck::try_cast_slice(file.get(bytes)?).ok()?;
        Some(Self { items: NonNull::from(items), _owner: file.clone() })
    }
}

impl<T> Deref for Table<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: `items` points into the owner's buffer, which neither moves nor changes while the owner lives.
        unsafe { self.items.as_ref() }
    }
}

impl<T: Send + Sync + 'static> From<Vec<T>> for Table<T> {
    fn from(mut items: Vec<T>) -> Self {
        items.shrink_to_fit();
        let owner = Arc::new(items);
        Self { items: NonNull::from(owner.as_slice()), _owner: owner }
    }
}

impl<T: Send + Sync + 'static> FromIterator<T> for Table<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

/// Many short lists, stored back to back.
pub(crate) struct Lists<T> {
    /// Where each list begins in `items`, and at last where they all end.
    pub(super) starts: Table<u32>,
    pub(super) items: Table<T>,
}

impl<T> Lists<T> {
    pub(crate) fn of(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|list| self.of(list))
    }

    /// The items of several consecutive lists.
    pub(super) fn of_all(&self, lists: Range<usize>) -> &[T] {
        &self.items[self.starts[lists.start] as usize..self.starts[lists.end] as usize]
    }

    pub(super) fn is_well_formed(&self) -> bool {
        self.starts.first() == Some(&0)
            && self.starts.is_sorted()
            && self.starts.last().is_some_and(|&end| end as usize == self.items.len())
    }
}

impl<T: Pod + Send + Sync> Lists<T> {
    /// Makes `count` lists of `(list, item)` entries, keeping their order within each list.
    pub(crate) fn grouped(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 1];
        entries.clone().for_each(|(list, _)| starts[list + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let (mut items, mut next) = (vec![T::zeroed(); starts[count] as usize], starts.clone());
        for (list, item) in entries {
            items[next[list] as usize] = item;
            next[list] += 1;
        }
        Self { starts: starts.into(), items: items.into() }
    }
}

impl<T: Send + Sync + 'static, List: IntoIterator<Item = T>> FromIterator<List> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = List>>(lists: I) -> Self {
        let (mut starts, mut items) = (vec![0], Vec::new());
        for list in lists {
            items.extend(list);
            starts.push(items.len() as u32);
        }
        Self { starts: starts.into(), items: items.into() }
    }
}
