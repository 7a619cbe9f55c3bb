syntax match tilelpAnswersGoal /^?- .*/
syntax match tilelpAnswersVariable /\<[A-Z_]\w*\ze = /

highlight default link tilelpAnswersGoal Function
highlight default link tilelpAnswersVariable Identifier
