" Vim syntax file for Boolshit
if exists("b:current_syntax")
  finish
endif

syntax match Comment "[^][<>~]\+" contains=@Spell
syntax match Identifier "[<>]"
syntax match Type "\~"
syntax match Repeat "[][]"
syntax match Comment "\%^#! \=/.*"

let b:current_syntax = "boolshit"
