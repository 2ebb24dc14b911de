" Vim syntax file for brainfuck
if exists("b:current_syntax")
  finish
endif

syntax match Comment "[^][<>+.,-]\+" contains=@Spell
syntax match Identifier "[<>]"
syntax match Type "[+-]"
syntax match Special "[.,]"
syntax match Repeat "[][]"
syntax match Comment "\%^#! \=/.*"

let b:current_syntax = "brainfuck"
