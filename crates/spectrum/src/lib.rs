//! Slots and their allocation.
