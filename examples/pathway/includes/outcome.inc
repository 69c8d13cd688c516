<SERVER>if (sendProblem) {</SERVER>
<p class="problem" role="alert">`sendProblem`</p>
<SERVER>} else if (done) {</SERVER>
<p class="done" role="status">`done`</p>
<SERVER>}</SERVER>
