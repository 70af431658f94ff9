1 0 0
2
0 0.5
0 1
five_****.scl1 p
