<template>
  <VisitorIsland :user="`${$route.query.user} island`" />
</template>
