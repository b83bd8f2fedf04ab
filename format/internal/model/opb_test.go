package model

var opbCases = [][2]string{
	{"* #variable= 2 #constraint= 2\nmin: +3 x1 -2 ~x2 ;\n2 ~x1 1 x2\n>= -1; +1 x1 +1 ~x1 = 1;", "min 3x1 2x2 -2; R1: -2x1 1x2[-3,]; R2: [0,0]; x1![0,1]; x2![0,1]"},
	{"max: ;\n+1 x <= 1000000000000000000000000000000 ;", "max ; R1: 1x[,1000000000000000000000000000000]; x![0,1]"},
	{"* #constraint= 2\n+1 x >= 1 ;", "min ; R1: 1x[1,]; x![0,1]; warning 1"},
	{"* only a comment\n", "f:1:1: not an OPB model"},
	{"+1 x >= 1 ;\n+1 x >= 1", "f:2:1: this statement has no ';'"},
	{"+1 x y >= 1 ;", "f:1:6: nonlinear term"},
	{"+1 x > 0 ;", "min ; R1: 1x[1,]; x![0,1]; format 2"},
	{"+1 x >= y ;", "f:1:9: unexpected 'y'"},
	{"+1 +2 x >= 1 ;", "f:1:2: expected a variable"},
	{"mİn: 1 x1 ;", "f:1:1: expected 'min:' or 'max:'"},
	{"soft: 3 ;", "f:1:1: soft constraints"},
	{"min: 1 x ; min: 1 y ;", "f:1:12: a model has only one objective"},

	{"+1 x +2 ~y < 2 ;", "min ; R1: 1x -2y[,-1]; x![0,1]; y![0,1]; format 2"},
	{"+0.5 x > 0 ;", "f:1:8: a strict relation needs whole coefficients"},
	{"+1 x[a-b] >= 1 ;", "min ; R1: 1x[a-b][1,]; x[a-b]![0,1]; format 2"},
	{"+1 x[a\n-b] >= 1 ;", "f:2:2: 'x[a' and 'b]' may be two names"},
	{"+1 x, +1 x >= 1 ;", "f:1:4: 'x,' may be a name, or the column 'x'"},
	{"*#constraint=00,\n", "min "},
	{"+1 x >= 1\n+1 y >= 1\n", "f:1:1: this statement has no ';' at its end; OPB without semicolons"},
	{"min: +1 x\n+1 y >= 1 ;", "f:1:1: this statement has no ';'"},
	{"+1 x\u00a0+1 y >= 1 ;", "f:1:5: a no-break space"},
	{"+1 x −1 y >= 1 ;", "f:1:6: unexpected '−1 y >= 1 ;'; expected 'min: +1 x1 ;' or a constraint such as '+1 x1 +2 ~x2 >= 1 ;'; note that the text here holds a typographic minus sign"},
}
