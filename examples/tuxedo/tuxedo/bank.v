VIEW audit
# type  cname     fbname        count  flag  size  null
short   accounts  NUM_ACCOUNTS  1      -     -     -1
string  total     SBALANCE      1      -     24    ""
END
