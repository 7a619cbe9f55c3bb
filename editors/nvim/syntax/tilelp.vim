" Neovim's own Prolog highlighting stands in until the tree-sitter parser is built.
runtime! syntax/prolog.vim
