//! `:- style_check(-singleton).`, by which a file turns one of SWI-Prolog's warnings off and on.

use tilelp_syntax::{LIST, SourceFile};

use crate::directives::directives;

/// Where one warning is switched: the index of each directive, and whether it turns it on.
pub(super) struct Switches(Vec<(usize, bool)>);

impl Switches {
    pub(super) fn read(source: &SourceFile, warning: &str) -> Self {
        let mut switches = Vec::new();
        for (item, goal) in directives(source) {
            for switch in goal.matches("style_check").iter().flat_map(|[it]| it.operands(LIST)) {
                if let Some((sign @ ("+" | "-"), names)) = switch.callable()
                    && names.iter().any(|it| it.matches::<0>(warning).is_some())
                {
                    switches.push((item.index, sign == "+"));
                }
            }
        }
        Self(switches)
    }

    pub(super) fn is_on(&self, item: usize) -> bool {
        self.0[..self.0.partition_point(|it| it.0 < item)].last().is_none_or(|it| it.1)
    }
}
