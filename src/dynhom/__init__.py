"""Tree alignment: ancestors, alignment and tree from unaligned sequences."""
