<script setup lang="ts">
/** Each with the classes that draw it in the chart. */
const MARKS = {
  stretch: 'A scope with consumers, and how many. More consumers give more colour.',
  'stretch idle': 'It lives on without a consumer.',
  'stretch grace': 'It has no consumer, and ends when its destroyAfter runs out.',
  'stretch ahead':
    'Nobody holds it, or nothing has used it since clearLabel. After "now", the time it has left.',
  'mark reset': 'A reset.',
  'label-line':
    'One label reached these scopes. Its name is filled for a logout, and outlined for resetLabel. Select it for a report.',
  ending: 'The scope ended.',
  'ending restart': 'State was lost: the scope ended, and another started at once.',
  'mark reload': 'A hot reload.',
  'mark error': 'An error.',
}

const NODES = {
  component: 'A component.',
  scope: 'A scope. Select it to light up every chain that holds it.',
  lease: 'Any other holder, such as a lease, a Pinia store or an effect scope.',
}
</script>

<template>
  <section class="sheet legend-sheet" aria-label="Legend" tabindex="-1">
    <div>
      <h2>Scopes</h2>
      <ul>
        <li v-for="(text, classes) in MARKS" :key="classes"><i :class="classes" />{{ text }}</li>
      </ul>
    </div>
    <div>
      <h2>Who holds whom</h2>
      <ul>
        <li v-for="(text, type) in NODES" :key="type"><i class="box" :class="type" />{{ text }}</li>
        <li><i aria-hidden="true">→</i>An arrow leads from a holder to what it holds.</li>
        <li><i>× 9</i>One box stands for that many keys of a handle, or holders of one name.</li>
      </ul>
    </div>
  </section>
</template>
